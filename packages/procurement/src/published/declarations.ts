import { InputError } from "@haulwise/core";

/** A number, or a brace list of such values. */
export type Value = number | Value[];

export interface Declaration {
  line: number;
  value: Value;
}

/** The largest published file has a million characters or so. */
const MAX_CHARACTERS = 64 * 2 ** 20;
/** `sup` has four dimensions, and no array has more. */
const MAX_DEPTH = 4;
const TYPE_WORDS = new Set(["extern", "static", "const", "int", "long", "float", "double"]);
const NUMBER = /[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?/y;
const WORD = /[A-Za-z_]\w*/y;

/** A cursor over C source that steps over white space and comments. */
class Scanner {
  line = 1;
  private at = 0;

  constructor(private readonly text: string) {}

  get ended(): boolean {
    this.skip();
    return this.at >= this.text.length;
  }

  accept(mark: string): boolean {
    if (this.ended || this.text[this.at] !== mark) return false;
    this.at++;
    return true;
  }

  match(pattern: RegExp): string | undefined {
    this.skip();
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  expected(what: string): never {
    if (this.ended) this.fail(`the file ends where ${what} should be. Was it cut short?`);
    const found = this.text.slice(this.at, this.at + 12).split(/\s/)[0];
    this.fail(`expected ${what}, but found ${JSON.stringify(found)}.`);
  }

  fail(message: string): never {
    throw new InputError({ place: `line ${this.line}`, message });
  }

  private skip(): void {
    const { text } = this;
    let comment: "line" | "block" | null = null;
    for (; this.at < text.length; this.at++) {
      const letter = text[this.at];
      const next = text[this.at + 1];
      if (letter === "\n" || (letter === "\r" && next !== "\n")) {
        this.line++;
        if (comment === "line") comment = null;
      } else if (comment === "block" && letter === "*" && next === "/") {
        comment = null;
        this.at++;
      } else if (!comment && letter === "/" && (next === "/" || next === "*")) {
        comment = next === "/" ? "line" : "block";
        this.at++;
      } else if (!comment && letter.trim() !== "") return;
    }
  }
}

function readValue(scanner: Scanner, name: string, depth: number): Value {
  if (!scanner.accept("{")) {
    const number = Number(scanner.match(NUMBER) ?? scanner.expected(`a number of ${name}`));
    return Number.isFinite(number) ? number : scanner.fail(`a number of ${name} is too large.`);
  }
  if (depth === MAX_DEPTH) scanner.fail(`${name} nests more than ${MAX_DEPTH} lists deep.`);
  const list: Value[] = [];
  while (!scanner.accept("}")) {
    list.push(readValue(scanner, name, depth + 1));
    if (scanner.accept(",")) continue;
    if (scanner.accept("}")) break;
    scanner.expected(`"," or "}" in ${name}`);
  }
  return list;
}

function readName(scanner: Scanner): string {
  for (;;) {
    const word = scanner.match(WORD) ?? scanner.expected('a declaration such as "int P = 3;"');
    if (TYPE_WORDS.has(word)) continue;
    while (scanner.accept("[")) {
      if (!scanner.match(WORD)) scanner.match(NUMBER);
      if (!scanner.accept("]")) scanner.expected(`"]" after a size of ${word}`);
    }
    return word;
  }
}

/** Reads C declarations such as `int len[I1][I2] = {{4, 1}};` as data, by name. */
export function readDeclarations(text: string): Map<string, Declaration> {
  if (text.length > MAX_CHARACTERS) {
    throw new InputError(`the file is longer than ${MAX_CHARACTERS / 2 ** 20} MB.`, {
      code: "limit-exceeded",
    });
  }
  const scanner = new Scanner(text);
  const declarations = new Map<string, Declaration>();
  while (!scanner.ended) {
    const name = readName(scanner);
    const { line } = scanner;
    const earlier = declarations.get(name);
    if (earlier) scanner.fail(`${name} was declared on line ${earlier.line} too. Keep one.`);
    if (!scanner.accept("=")) scanner.expected(`"=" after ${name}`);
    declarations.set(name, { line, value: readValue(scanner, name, 0) });
    if (!scanner.accept(";")) scanner.expected(`";" after the value of ${name}`);
  }
  return declarations;
}
