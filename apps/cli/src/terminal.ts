// Controls move the cursor or recolour the screen, and direction marks reorder what is shown.
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Text with every control character written out, so that a user's id stays text. */
export function neutral(text: string): string {
  return text.replace(
    UNSAFE,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The same, but line ends stay. */
export function neutralLines(text: string): string {
  return text.split("\n").map(neutral).join("\n");
}

/** Text without the password of any Redis address in it, which a usage error might repeat. */
export function withoutPasswords(text: string): string {
  return text.replace(/(rediss?:\/*)[^\n]*@/gi, "$1");
}

let liveLine = false;

function write(stream: NodeJS.WriteStream, lines: readonly string[]): void {
  showLive("");
  stream.write(lines.map((line) => `${neutral(line)}\n`).join(""));
}

/** Replaces the line of progress at the foot of a terminal. Empty text takes it away. */
export function showLive(text: string): void {
  if (!liveLine && !text) return;
  process.stderr.write(`\r\x1b[K${neutral(text).slice(0, (process.stderr.columns || 80) - 1)}`);
  liveLine = text !== "";
}

/** Lines of the answer, on standard output. */
export function print(...lines: string[]): void {
  write(process.stdout, lines);
}

/** Lines beside the answer, on standard error. */
export function note(...lines: string[]): void {
  write(process.stderr, lines);
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) note(`Warning: ${warning}`);
}

/** JSON as it is printed and stored. Its escapes read back as the same text. */
export function jsonText(data: unknown): string {
  return `${neutralLines(JSON.stringify(data, null, 2))}\n`;
}

export function printJson(data: unknown): void {
  showLive("");
  process.stdout.write(jsonText(data));
}
