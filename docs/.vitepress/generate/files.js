import { jsonSchemaOf } from "@haulwise/planner";
import { page, table } from "./markdown.js";

const choicesOf = (schema) => schema.anyOf ?? schema.oneOf ?? [];
const code = (value) => `\`${JSON.stringify(value)}\``;

function limitsOf({ minimum, exclusiveMinimum, maximum, exclusiveMaximum }) {
  const limits = [
    ["≥", minimum],
    [">", exclusiveMinimum],
    ["≤", maximum],
    ["<", exclusiveMaximum],
  ].filter(([, limit]) => Math.abs(limit) < Number.MAX_SAFE_INTEGER);
  return limits.map(([sign, limit]) => ` ${sign} ${limit}`).join(",");
}

/** Walks a JSON Schema. Each kind of object in it gets one table, however often it is used. */
class Tables {
  sections = new Map();

  constructor(root) {
    this.root = root;
  }

  resolve(schema) {
    if (!schema.$ref) return schema;
    const keys = schema.$ref.split("/").slice(1);
    return { ...keys.reduce((node, key) => node[key], this.root), ...schema, $ref: undefined };
  }

  /** The values that a field takes, in words. */
  values(given, path) {
    const schema = this.resolve(given);
    if (schema.const !== undefined) return code(schema.const);
    if (schema.enum) return schema.enum.map(code).join(", ");
    if (choicesOf(schema).length > 0) {
      return [...new Set(choicesOf(schema).map((choice) => this.values(choice, path)))].join(
        ", or ",
      );
    }
    if (schema.type === "array") return `list of (${this.values(schema.items ?? {}, `${path}[]`)})`;
    if (schema.properties) return this.section(schema, path);
    if (schema.type === "object") {
      return `by id: (${this.values(schema.additionalProperties ?? {}, `${path}.ID`)})`;
    }
    const names = { integer: "whole number", string: "text", boolean: "`true` or `false`" };
    return (names[schema.type] ?? schema.type ?? "any") + limitsOf(schema);
  }

  /** Adds an object's table, and gives the link to it. */
  section({ properties, required = [] }, path) {
    const key = JSON.stringify(properties);
    if (!this.sections.has(key)) {
      const kind = properties.kind?.const;
      // The last two steps tell the parts apart, and fit the page's outline.
      const place =
        path
          .split(".")
          .slice(1)
          .slice(kind ? -1 : -2)
          .join(".") || "Top level";
      const title = kind ? `${place}: ${kind}` : place;
      const section = { title, anchor: `part-${this.sections.size}`, label: kind ?? "object" };
      this.sections.set(key, section);
      section.rows = Object.entries(properties).map(([name, field]) => [
        `\`${name}\``,
        this.values(field, `${path}.${name}`),
        required.includes(name)
          ? "required"
          : "default" in field
            ? code(field.default)
            : "optional",
        this.resolve(field).description,
      ]);
    }
    const { label, anchor } = this.sections.get(key);
    return `[${label}](#${anchor})`;
  }
}

/** The page of a model's instance files, or null if it is read from the field's own formats. */
export async function filePage(model) {
  const schema = await jsonSchemaOf(model).catch((error) => {
    if (error.code !== "unsupported") throw error;
  });
  if (!schema) return null;
  const tables = new Tables(schema);
  tables.values(schema, "");
  return page(
    `# The ${model} file`,
    `The fields of a JSON or YAML instance. \`haulwise schema ${model}\` prints them as a JSON Schema.`,
    [...tables.sections.values()].flatMap(({ title, anchor, rows }) => [
      `## ${title} {#${anchor}}`,
      table(["Field", "Values", "Default", "Meaning"], rows),
    ]),
  );
}
