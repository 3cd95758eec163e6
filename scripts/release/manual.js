// The manual as it is packed. Every path here starts from the repository's root.
import { dirname, join, relative } from "node:path/posix";

/** The package that holds the whole manual. The others hold the pages that their READMEs link to. */
export const MANUAL_PACKAGE = "@haulwise/cli";

// Code is matched first, so that `list[k](x)` is not taken for a link.
const CODE_OR_LINK = /^ *```[^]*?^ *```|`[^`\n]*`|(!?)\[([^[\]]*)\]\(([^)\s#:]+)(#[^)\s]*)?\)/gm;
// The site serves the lab beside the manual. Elsewhere the command does.
const LAB_LINK = /<a href="\.+\/lab\/"[^>]*>(.*?)<\/a>/g;

/** The web address in the root manifest's `repository`, if that is set. */
export function addressOf({ repository }) {
  if (repository === undefined) return undefined;
  const url = repository.url ?? repository;
  const address = /^(?:git\+)?(https:\/\/[^/@\s]+\/[^#\s]+?)(?:\.git)?\/?$/.exec(url)?.[1];
  if (address) return address;
  throw new Error(
    `package.json, "repository": write ${JSON.stringify(url)} as https://HOST/OWNER/NAME.`,
  );
}

/** The files that a page links to, or only those that it shows as images. */
export function linkedFiles(page, text, { images = false } = {}) {
  return [...text.matchAll(CODE_OR_LINK)]
    .filter(([, bang, , path]) => path && (bang || !images))
    .map(([, , , path]) => join(dirname(page), path));
}

/**
 * A page whose links hold outside the repository. One to a file that is `packed` beside it stays.
 * Any other goes to the repository's `address`, or else names the file's place among those `installed`.
 */
export function relink(page, text, { address, packed = new Set(), installed }) {
  const offSite = text.replace(LAB_LINK, "$1 (`haulwise lab`)");
  return offSite.replace(CODE_OR_LINK, (whole, bang, label, path, anchor = "") => {
    if (!path) return whole;
    const target = join(dirname(page), path);
    if (packed.has(target)) return `${bang}[${label}](${relative(dirname(page), target)}${anchor})`;
    // The reference is generated, so the repository does not hold it.
    if (address && !target.startsWith("docs/reference/")) {
      return `${bang}[${label}](${address}/${bang ? "raw" : "blob"}/HEAD/${target}${anchor})`;
    }
    return installed.has(target) ? `${label} (\`${installed.get(target)}\`)` : label;
  });
}

/** The end of a packed README, which says where the manual is. */
export function manualSection(name, address, hasPages) {
  const whole = `\`npm install ${MANUAL_PACKAGE}\` puts the whole manual in \`node_modules/${MANUAL_PACKAGE}/docs\``;
  const sentences = [
    address && `The [manual](${address}/blob/HEAD/docs/index.md) is in the repository.`,
    hasPages &&
      name !== MANUAL_PACKAGE &&
      "The pages named above are in this package's `docs` folder.",
    `${whole}, from \`index.md\` on, and its examples in \`examples\` beside it.`,
  ];
  return `\n## Manual\n\n${sentences.filter(Boolean).join("\n")}\n`;
}
