import { InputError, quote } from "@haulwise/core";
import type { ValueNode, MemberNode } from "@humanwhocodes/momoa";
import { lineAt, NESTING_LIMIT, tooDeep, type Parsed } from "./parsed.js";
import type { Path } from "./place.js";

// A syntax tree takes a hundred times the text's memory, so larger files go without line numbers.
const LARGEST_TREE = 4 * 2 ** 20;

/** Refuses deep nesting, and counts the fields written and the brackets left open. */
function survey(text: string): { fields: number; unclosed: boolean } {
  let depth = 0;
  let fields = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const letter = text[at];
    if (letter === '"') inString = !inString;
    else if (inString) at += letter === "\\" ? 1 : 0;
    else if (letter === ":") fields++;
    else if (letter === "}" || letter === "]") depth--;
    else if ((letter === "{" || letter === "[") && ++depth > NESTING_LIMIT) {
      throw tooDeep(lineAt(text, at));
    }
  }
  return { fields, unclosed: depth > 0 };
}

function countFields(data: unknown): number {
  if (typeof data !== "object" || data === null) return 0;
  const values = Array.isArray(data) ? data : Object.values(data);
  let count = Array.isArray(data) ? 0 : values.length;
  for (const value of values) count += countFields(value);
  return count;
}

async function treeOf(text: string): Promise<ValueNode | undefined> {
  if (text.length > LARGEST_TREE) return undefined;
  return (await import("@humanwhocodes/momoa")).parse(text).body;
}

function keyOf({ name }: MemberNode): string {
  return name.type === "String" ? name.value : name.name;
}

async function syntaxError(text: string, cause: Error, unclosed: boolean): Promise<InputError> {
  const end = text.trimEnd().length;
  // Engines give a position for only some mistakes.
  const offset =
    Number(/position (\d+)/.exec(cause.message)?.[1]) ||
    (await treeOf(text).then(
      () => undefined,
      (error: { offset?: number }) => error.offset,
    ));
  if (unclosed && (/end of (JSON|data)/.test(cause.message) || (offset ?? 0) >= end)) {
    const message =
      "the file ends in the middle of its JSON. It was cut short, or lacks a bracket.";
    return new InputError({ place: `line ${lineAt(text, end)}`, message });
  }
  const mend = "Look for a missing or extra comma, quote or bracket.";
  if (offset === undefined) return new InputError(`this is not valid JSON. ${mend}`);
  return new InputError({
    place: `line ${lineAt(text, offset)}, column ${offset - text.lastIndexOf("\n", offset - 1)}`,
    message: `this is not valid JSON at ${quote(text.slice(offset, offset + 20).split(/[\r\n]/)[0])}. ${mend}`,
  });
}

/** `JSON.parse` keeps the last of two equal keys in silence. */
function repeatedKey(node: ValueNode): MemberNode | undefined {
  const keys = new Set<string>();
  const children =
    node.type === "Object" ? node.members : node.type === "Array" ? node.elements : [];
  for (const child of children) {
    if (child.type === "Member") {
      if (keys.has(keyOf(child))) return child;
      keys.add(keyOf(child));
    }
    const inner = repeatedKey(child.value);
    if (inner) return inner;
  }
  return undefined;
}

async function repetitionError(text: string): Promise<InputError> {
  const tree = await treeOf(text);
  const member = tree && repeatedKey(tree);
  return new InputError({
    place: member && `line ${member.loc.start.line}`,
    message: `${member ? quote(keyOf(member)) : "a field"} is given twice in one object. Keep one.`,
  });
}

function lineOf(node: ValueNode, [key, ...rest]: Path, line?: number): number | undefined {
  const child =
    node.type === "Object"
      ? node.members.find((member) => keyOf(member) === key)
      : node.type === "Array"
        ? node.elements[key as number]
        : undefined;
  return child ? lineOf(child.value, rest, child.loc.start.line) : line;
}

/** JSON as data. Bad syntax, a repeated key or deep nesting is an `InputError` with its line. */
export async function parseJson(text: string): Promise<Parsed> {
  const { fields, unclosed } = survey(text);
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (cause) {
    throw await syntaxError(text, cause as Error, unclosed);
  }
  if (countFields(data) < fields) throw await repetitionError(text);
  return {
    data,
    async linesOf(paths) {
      const tree = text.trim().includes("\n") ? await treeOf(text) : undefined;
      return paths.map((path) => tree && lineOf(tree, path));
    },
  };
}
