/** Keys into an instance's document. */
export type Path = readonly (string | number)[];

/** A number of the instance that the page lets the user change. */
export interface MainNumber {
  path: Path;
  value: number;
  /** The list and the id of the row that holds it, such as `sources` and `Rhine barge`. */
  list?: string;
  id?: string;
}

/** A new value for a number. Null is a field left empty, which the instance's schema refuses. */
export interface Edit {
  path: Path;
  value: number | null;
}

// A longer list is better edited in its workbook.
const MOST_ROWS = 30;

type Fields = Record<string, unknown>;

function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function numbersIn(fields: Fields, path: Path): MainNumber[] {
  return Object.entries(fields).flatMap(([key, value]) =>
    typeof value === "number" && key !== "version" ? [{ path: [...path, key], value }] : [],
  );
}

/** The numbers at the top of a document, and those of its named rows: sites, carriers, bids. */
export function mainNumbers(document: unknown): MainNumber[] {
  if (!isFields(document)) return [];
  const inRows = Object.entries(document).flatMap(([list, rows]) =>
    (Array.isArray(rows) ? rows.slice(0, MOST_ROWS) : []).flatMap((row: unknown, i) =>
      isFields(row) && typeof row.id === "string"
        ? numbersIn(row, [list, i]).map((number) => ({ ...number, list, id: row.id as string }))
        : [],
    ),
  );
  return [...numbersIn(document, []), ...inRows];
}

/** A copy of the document with some of its main numbers changed. */
export function edited(document: unknown, edits: readonly Edit[]): unknown {
  // Through JSON, so that rows which YAML aliases made one object no longer change together.
  const copy: Fields = JSON.parse(JSON.stringify(document));
  for (const { path, value } of edits) {
    const owner = path.slice(0, -1).reduce((fields, key) => fields[key] as Fields, copy);
    owner[path[path.length - 1]] = value;
  }
  return copy;
}
