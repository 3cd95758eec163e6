/** A file by its name and bytes, wherever it came from. */
export interface InputFile {
  name: string;
  bytes: Uint8Array;
}

/** A folder of CSV files, each a table of one instance. */
export interface InputFolder {
  name: string;
  files: InputFile[];
}

/** What a file's content looks like. `document` is JSON or YAML with a `model`. */
export type Format = "document" | "procurement-text" | "bpplib" | "mps" | "smps" | "sof" | "msp";

/** A file that a row reads, or one beside it. */
export interface TextFile {
  /** As given, for messages: `data/x.cor.gz`. */
  name: string;
  /** Unzipped and decoded, without a byte-order mark. A line ends in LF or CRLF. */
  text: string;
  /** The text parsed as JSON or YAML, once. A syntax error is an `InputError` with its line. */
  data(): Promise<unknown>;
}

/** The file that the user named. */
export interface Source extends TextFile {
  format: Format;
  /** The name without its folder or `.gz`: `x.cor`. Companions' names are made from it. */
  baseName: string;
  /** A file by its name relative to this one, plain or with `.gz` added; null if there is none. */
  companion(name: string): Promise<TextFile | null>;
}
