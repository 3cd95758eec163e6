import { checkCount, type Fault } from "@haulwise/core";
import type { ProgramNode } from "@haulwise/multistage";
import { createStream } from "@haulwise/scenarios";
import { LIMITS, refusePast } from "../limits.js";
import { parseMps } from "../mps/parse.js";
import { inEitherLayout, type Records } from "../mps/records.js";
import type { ProgramFile } from "../program-file.js";
import { splitStages } from "../stages.js";
import { warningsIn, withText, type FileContent } from "../text.js";
import { Elements } from "./elements.js";
import { noisyGraph, type NoisyNode } from "./graph.js";
import { countOutcomes, listOutcomes, sampleOutcomes, type Noise } from "./noise.js";
import { parseStoch } from "./stoch.js";
import { parseTime } from "./time.js";

/** The three files of one problem: `.cor`, `.tim` and `.sto`. */
export interface SmpsFiles {
  core: FileContent;
  time: FileContent;
  stoch: FileContent;
}

/** How `readSmps` samples a node whose outcomes are too many to list. */
export interface SmpsOptions {
  /** How many outcomes stand in for those of a node that has too many. Defaults to 100. */
  samples?: number;
  /** The seed of that sample. Defaults to 1. */
  seed?: number;
}

/** Combinations of independent factors are listed up to this many a node, and sampled beyond. */
const MOST_LISTED = 100_000;
const MOST_LISTED_VALUES = 10_000_000;

function widthOf({ alternatives }: Noise): number {
  return 1 + alternatives[0].values.length;
}

function isListed(noise: Noise): boolean {
  const count = countOutcomes(noise);
  const small = count <= MOST_LISTED && count * widthOf(noise) <= MOST_LISTED_VALUES;
  // What the file spells out one by one is listed however long it is.
  const spelled = noise.factors.map(({ realisations }) => realisations.length);
  return small || count === noise.alternatives.length || spelled.includes(count);
}

function refuseLarge(nodes: NoisyNode[], samples: number): void {
  let entries = 0;
  for (const { noise } of nodes) {
    entries += (isListed(noise) ? countOutcomes(noise) : samples) * widthOf(noise);
    refusePast(LIMITS.entries, entries, "random values in its outcomes");
  }
}

/** Reads a stochastic program from SMPS. */
export async function readSmps(files: SmpsFiles, options: SmpsOptions = {}): Promise<ProgramFile> {
  const { samples = 100, seed = 1 } = options;
  checkCount("samples", samples);
  const warnings: Fault[] = [];
  function parse<Value>(part: keyof SmpsFiles, read: (records: Records) => Value): Promise<Value> {
    return withText(files[part], `the ${part} file`, (text, name) =>
      inEitherLayout(text, (records) => {
        const value = read(records);
        warnings.push(...(part === "core" ? records.warnings : warningsIn(name, records.warnings)));
        return value;
      }),
    );
  }

  const core = await parse("core", (records) => {
    const file = parseMps(records);
    for (const line of file.semiContinuous.values()) {
      records.refuse("Semi-continuous columns in a stochastic program", line);
    }
    return file;
  });
  const periods = await parse("time", (records) => parseTime(records, core));
  const { graph, states, subproblems } = await parse("stoch", (records) => {
    const elements = new Elements(records, core, periods);
    const graph = noisyGraph(parseStoch(records, periods, elements), elements, records);
    refuseLarge(graph.nodes, samples);
    return { graph, ...splitStages(elements.staged()) };
  });

  const sample: ProgramFile["sample"] = (node, count, stream) =>
    sampleOutcomes(graph.nodes[node].noise, count, stream);
  const isChain = graph.nodes.length === periods.names.length;
  const stream = createStream(seed, "SMPS");
  const nodes = graph.nodes.map(({ period, noise, edges }, node): ProgramNode => ({
    name: isChain ? periods.names[period] : `${periods.names[period]}, node ${node + 1}`,
    subproblem: subproblems[period],
    outcomes: isListed(noise) ? listOutcomes(noise) : sample(node, samples, stream),
    edges,
  }));
  return {
    name: core.name,
    program: { sense: core.model.sense, states, roots: graph.roots, nodes },
    ...(graph.nodes.every(({ noise }) => isListed(noise)) ? {} : { sample }),
    warnings,
  };
}
