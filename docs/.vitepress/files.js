import process from "node:process";

const BASE = process.env.DOCS_BASE ?? "/";

/**
 * Gives a reader of the site the files that its samples need. VitePress drops the `[name]` of a
 * block outside a code group, and the examples are otherwise only in the repository.
 */
export function showFiles(markdown) {
  const { rules } = markdown.renderer;
  const fence = rules.fence;
  rules.fence = (tokens, index, ...rest) => {
    const { info, content } = tokens[index];
    const name = /\[([\w.-]+\.\w+)\]/.exec(info)?.[1];
    const named = tokens[index - 2]?.content.endsWith(`\`${name}\`:`);
    const examples = new Set(
      info === "sh" ? content.match(/(?<=^haulwise \S+ )examples\/\S+/gm) : [],
    );
    const links = [...examples].map((path) => `<a href="${BASE}${path}" download>${path}</a>`);
    return [
      name && !named ? `<div class="file-name">${name}</div>` : "",
      fence(tokens, index, ...rest),
      links.length > 0 ? `<p class="examples">Download ${links.join(", ")}</p>` : "",
    ].join("");
  };
}
