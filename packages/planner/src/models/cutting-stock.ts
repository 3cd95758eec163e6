import {
  CUTTING_METHODS,
  cuttingStockSchema,
  readCuttingStock,
  solveCuttingStock,
} from "@haulwise/cutting-stock";
import type { CuttingPattern, CuttingPlan, CuttingStockProblem } from "@haulwise/cutting-stock";
import type { Details } from "@haulwise/figures";
import { createStream } from "@haulwise/scenarios";
import * as z from "zod";
import type { InstanceGenerator, Row } from "../row.js";
import { amount, counted, percent } from "../words.js";

function lengthOf({ items }: CuttingPattern): number {
  return items.reduce((sum, { size, count }) => sum + size * count, 0);
}

/** What is left of a bar after its pieces and the cuts beside them. */
function offcutOf(pattern: CuttingPattern, { stockLength, kerf = 0 }: CuttingStockProblem): number {
  const cuts = pattern.items.reduce((sum, { count }) => sum + count, 0);
  const left = stockLength - lengthOf(pattern) - cuts * kerf;
  // Binary fractions leave noise in the last digits.
  return left < 1e-12 * stockLength ? 0 : Number(left.toPrecision(9));
}

function totalsOf(
  { stockLength }: CuttingStockProblem,
  { patterns }: CuttingPlan,
): { bars: number; waste: number } {
  const bars = patterns.reduce((sum, { count }) => sum + count, 0);
  const used = patterns.reduce((sum, pattern) => sum + pattern.count * lengthOf(pattern), 0);
  const waste = bars === 0 ? 0 : 1 - used / (bars * stockLength);
  return { bars, waste: waste < 1e-12 ? 0 : waste };
}

function describe(problem: CuttingStockProblem, plan: CuttingPlan): string[] {
  const { bars, waste } = totalsOf(problem, plan);
  if (bars === 0) return ["Nothing is asked for, so cut nothing."];
  return [
    `Cut ${counted(bars, "stock length")} of ${amount(problem.stockLength)}, in ${counted(plan.patterns.length, "pattern")}.`,
    waste === 0 ? "Nothing is wasted." : `${percent(waste)} of the stock is wasted.`,
  ];
}

async function detailsOf(problem: CuttingStockProblem, plan: CuttingPlan): Promise<Details> {
  const { bars, waste } = totalsOf(problem, plan);
  const { objective } = await solveCuttingStock(problem, { method: "first-fit" });
  const patterns = plan.patterns.map(({ count, items }) => ({
    count,
    items: items.map(({ id, ...item }) => ({ ...item, ...(id && { label: id }) })),
  }));
  return {
    headline: {
      decision: describe(problem, plan)[0],
      alternative: {
        name: "first fit",
        objective,
        saving: { mean: objective - bars, halfWidth: 0 },
      },
      facts: [{ label: "Waste", value: waste, unit: "%" }],
    },
    figures: [
      {
        kind: "patterns",
        title: "How to cut the stock",
        ...(problem.kerf && {
          note: `The saw takes ${problem.kerf} between two pieces, which is drawn with the offcut.`,
        }),
        size: { label: "Length" },
        capacity: problem.stockLength,
        patterns,
      },
    ],
  };
}

const parameters = z.strictObject({
  sizes: z.int().min(1).max(20_000).default(20).describe("Kinds of piece"),
  stockLength: z.int().min(1).max(1e9).default(6000).describe("The length of the stock"),
  shortest: z
    .number()
    .gt(0)
    .max(1)
    .default(0.05)
    .describe("The least share of the stock that a piece takes"),
  longest: z.number().gt(0).max(1).default(0.6).describe("The greatest such share"),
  meanDemand: z.int().min(1).max(1e7).default(20).describe("The mean demand for a kind of piece"),
});

const uniform: InstanceGenerator<typeof parameters> = {
  name: "uniform",
  summary: "Whole sizes and demands, each drawn uniformly",
  parameters,
  make({ sizes, stockLength, shortest, longest, meanDemand }, seed) {
    const stream = createStream(seed, "cutting-stock");
    const items = Array.from({ length: sizes }, () => ({
      size: Math.ceil(stockLength * (shortest + (longest - shortest) * stream.next())),
      demand: Math.ceil((2 * meanDemand - 1) * stream.next()),
    }));
    return { model: "cutting-stock", version: 1, stockLength, items };
  },
};

export const row: Row<CuttingStockProblem, CuttingPlan> = {
  schema: cuttingStockSchema,
  async read(source) {
    const document =
      source.format === "bpplib"
        ? {
            model: "cutting-stock",
            version: 1,
            ...(await (await import("@haulwise/formats")).readBpplib(source.text)),
          }
        : await source.data();
    return { instance: readCuttingStock(document), document };
  },
  methods: CUTTING_METHODS.map((name) => ({
    name,
    blocks: name === "compact",
    async run(problem, job) {
      const { plan, iterations, statistics, ...summary } = await solveCuttingStock(problem, {
        ...job,
        method: name,
      });
      return {
        summary,
        plan,
        statistics: { iterations, ...statistics },
        details: () => detailsOf(problem, plan),
      };
    },
  })),
  describe,
  tables: (problem, { patterns }) => [
    {
      name: "patterns",
      columns: ["Pattern", "Times", "Pieces", "Offcut"],
      rows: patterns.map((pattern, p) => [
        p + 1,
        pattern.count,
        pattern.items
          .map(({ id, size, count }) => `${count} × ${size}${id ? ` (${id})` : ""}`)
          .join(", "),
        offcutOf(pattern, problem),
      ]),
    },
    {
      name: "pieces",
      columns: ["Pattern", "Times", "Item", "Size", "Count"],
      rows: patterns.flatMap(({ count: times, items }, p) =>
        items.map(({ id = null, size, count }) => [p + 1, times, id, size, count]),
      ),
    },
  ],
  generators: [uniform],
};
