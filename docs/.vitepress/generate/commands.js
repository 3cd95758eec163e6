import { execFile } from "node:child_process";
import process from "node:process";
import { promisify } from "node:util";
import { generatorsOf, MODELS } from "@haulwise/planner";
import { page, table } from "./markdown.js";

async function help(...words) {
  const cli = "../apps/cli/dist/cli.js";
  return (await promisify(execFile)(process.execPath, [cli, ...words, "--help"])).stdout.trim();
}

/** The terms and descriptions in one block of a help text, with wrapped lines joined. */
function entries(block) {
  const lines = block
    .replace(/\n {4,}/g, " ")
    .split("\n")
    .slice(1);
  return lines.map((line) => /^ {2}(.+?)(?: {2,}(.*))?$/.exec(line)?.slice(1) ?? [line]);
}

function section(name, text) {
  const [usage, summary, ...blocks] = text.split(/\n{2,}/);
  const parts = blocks.map((block) => {
    const heading = /^([\w ]+)s:\n/.exec(block)?.[1];
    if (!heading) return `\`\`\`text\n${block}\n\`\`\``;
    const rows = entries(block).filter(([term]) => term !== "-h, --help");
    const cells = rows.map(([term, meaning]) => [`\`${term}\``, meaning]);
    return rows.length > 0 && table([heading, "Meaning"], cells);
  });
  return [
    `## ${name}`,
    `${summary}.`,
    `\`\`\`text\n${usage.replace("Usage: ", "")}\n\`\`\``,
    ...parts,
  ];
}

async function generatorSections(model) {
  return (await generatorsOf(model)).flatMap(({ name, summary, parameters }) => [
    `### ${model}: ${name}`,
    summary,
    table(
      ["Option", "Default", "Meaning"],
      parameters.map(({ name, description, choices, default: fallback }) => [
        `\`--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}\``,
        JSON.stringify(fallback),
        choices ? `${description} (${choices.join(", ")})` : description,
      ]),
    ),
  ]);
}

/** Every command with its options, from the command's own help. */
export async function commandsPage() {
  const list = (await help()).split(/\n{2,}/).find((block) => block.startsWith("Commands:"));
  const names = entries(list).map(([term]) => term.split(" ")[0]);
  const sections = await Promise.all(
    names.filter((name) => name !== "help").map(async (name) => section(name, await help(name))),
  );
  return page(
    "# Commands",
    "Each command prints the same with `--help`. [Errors](errors.md) lists the exit codes.",
    ...sections,
    "## Generators",
    "`haulwise generate MODEL --generator NAME` takes these options. A model's first is its default.",
    ...(await Promise.all(MODELS.map(generatorSections))),
  );
}
