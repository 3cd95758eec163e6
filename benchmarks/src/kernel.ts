import { readFileSync } from "node:fs";
import { join } from "node:path";
import { formulate, readDrayage } from "@haulwise/drayage";
import { createSolver, type Solver } from "@haulwise/lp";
import type { Program } from "@haulwise/multistage";
import {
  formulate as formulateProcurement,
  generateProcurement,
  readProcurement,
} from "@haulwise/procurement";
import { solveSddp } from "@haulwise/sddp";
import { timed, type Benchmark, type Table } from "./harness/benchmark.js";
import { rowsWith, span, type Summary } from "./harness/summary.js";

async function microsecondsASolve(
  program: Program,
  solver: Solver,
  iterations: number,
): Promise<number> {
  const train = (count: number): Promise<unknown> =>
    solveSddp(program, { solver, iterations: count, gap: 0, simulations: 0 });
  await train(3);
  const before = solver.statistics.solves;
  const { seconds } = await timed(() => train(iterations));
  return (1e6 * seconds) / (solver.statistics.solves - before);
}

/** Where the explicit inverse gives way to sparse factors, and how both compare with HiGHS. */
async function bySize(): Promise<Table> {
  const rows = [];
  for (const customers of [15, 45, 130, 400]) {
    const sizes = { suppliers: 4, customers, stages: 3, periodsPerStage: 4, bidsPerLane: 0 };
    const { program } = formulateProcurement(readProcurement(generateProcurement(sizes)));
    const time = async (solver: Promise<Solver>): Promise<number> =>
      microsecondsASolve(program, await solver, 8);
    const highs = await time(createSolver("highs"));
    const dense = await time(createSolver("simplex", { sparse: false }));
    const sparse = await time(createSolver("simplex", { sparse: true }));
    rows.push([customers, highs, dense, sparse, highs / Math.min(dense, sparse)]);
  }
  return {
    method:
      "Eight iterations on synthetic procurement with four suppliers, whose stages have about eight " +
      "rows a customer. Microseconds a solve, cold starts included.",
    columns: [
      "Customers",
      "HiGHS (WebAssembly)",
      "Explicit inverse",
      "Sparse factors",
      "Times as fast",
    ],
    rows,
  };
}

function summarize(tables: Table[]): Summary {
  const rows = rowsWith(tables, "Kernel, SIMD");
  const ratio = `${span(rows, "Times as fast")} times as fast as HiGHS in WebAssembly`;
  return {
    finding: `Haulwise's own simplex re-solves a stage ${ratio}, and checks every answer.`,
    headlines: [
      {
        work: "Re-solve a stage's linear program",
        result: `${span(rows, "Kernel, SIMD")} µs`,
        baseline: ratio,
      },
    ],
    method: "The same SDDP training on one thread with each solver, on drayage and on procurement.",
  };
}

export default {
  title: "The LP kernel",
  summarize,
  async run({ root }) {
    const volatile = readFileSync(join(root, "benchmarks/cases/six-by-six-volatile.json"), "utf8");
    const procurement = readProcurement(generateProcurement({ stages: 6, outcomes: 10 }));
    const programs: [string, Program, number][] = [
      [
        "Drayage, 6 × 6 hubs and 40 sources",
        formulate(readDrayage(JSON.parse(volatile))).program,
        20,
      ],
      ["Procurement, 6 stages", formulateProcurement(procurement).program, 100],
    ];
    const rows = [];
    for (const [name, program, iterations] of programs) {
      const highs = await microsecondsASolve(program, await createSolver("highs"), iterations);
      const plain = await microsecondsASolve(
        program,
        await createSolver("simplex", { simd: false }),
        iterations,
      );
      const simd = await microsecondsASolve(program, await createSolver("simplex"), iterations);
      rows.push([name, highs, plain, simd, highs / simd]);
    }
    return [
      {
        method:
          "The same SDDP training on one thread, with each solver. Microseconds for each warm re-solve, " +
          "with its lazy cuts and, for the kernel, the check of its answer.",
        columns: [
          "Program",
          "HiGHS (WebAssembly)",
          "Kernel, plain",
          "Kernel, SIMD",
          "Times as fast",
        ],
        rows,
      },
      await bySize(),
    ];
  },
} satisfies Benchmark;
