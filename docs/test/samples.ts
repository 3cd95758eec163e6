import { readdirSync } from "node:fs";
import { join, relative } from "node:path";

const SKIPPED = new Set(["node_modules", "dist", "types", "test", "reference"]);

/** The Markdown files under a folder that people write, by their paths from `root`. */
export function markdownFiles(root: string, folder = root): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.name.startsWith(".") || SKIPPED.has(entry.name)) return [];
    if (entry.isDirectory()) return markdownFiles(root, path);
    return entry.name.endsWith(".md") ? [relative(root, path)] : [];
  });
}

/** A file to write, a module to run or a command to run, with the line on which its block opens. */
export interface Sample {
  kind: "file" | "module" | "command";
  line: number;
  text: string;
  name?: string;
}

const BLOCK = /^( *)(`{3,})(\w*)([^\n]*)\n([^]*?)^\1\2 *$/gm;

/** What a page asks its reader to do, in order. A block with a [name] is a file of that name. */
export function samplesOf(markdown: string): Sample[] {
  return [...markdown.matchAll(BLOCK)].flatMap((block): Sample[] => {
    const [, indent, , language, rest, body] = block;
    const line = markdown.slice(0, block.index).split("\n").length;
    const text = body.replace(new RegExp(`^${indent}`, "gm"), "");
    const name = /\[([\w.-]+\.\w+)\]/.exec(rest)?.[1];
    if (["js", "javascript"].includes(language)) return [{ kind: "module", line, text, name }];
    if (name) return [{ kind: "file", line, text, name }];
    if (!["sh", "bash", "shell"].includes(language)) return [];
    const lines = text.replaceAll("\\\n", " ").split("\n");
    const commands = lines.filter((command) => command.startsWith("haulwise"));
    return commands.map((command) => ({ kind: "command", line, text: command }));
  });
}
