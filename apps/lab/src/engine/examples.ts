import type { InputFile } from "@haulwise/planner";

const FOLDER = "../../../../examples/";

// Each file is fetched only when it is picked, or when the picked one refers to it.
const ADDRESSES = new Map(
  Object.entries(
    import.meta.glob<string>("../../../../examples/**/*.{yaml,json,csv,txt,mps,cor,tim,sto}", {
      query: "?url",
      import: "default",
      eager: true,
    }),
  ).map(([path, address]) => [path.slice(FOLDER.length), address]),
);

/** The names of the instances among the examples. */
export const EXAMPLES = [...ADDRESSES.keys()]
  .filter((name) => /^[^/]+\.(yaml|json|mps|cor)$/.test(name))
  .sort((a, b) => a.split(".")[0].localeCompare(b.split(".")[0]));

export async function exampleFile(name: string): Promise<InputFile | null> {
  const address = ADDRESSES.get(name);
  if (!address) return null;
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${name} could not be fetched (${response.status}).`);
  return { name, bytes: new Uint8Array(await response.arrayBuffer()) };
}
