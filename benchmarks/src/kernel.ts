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
import { timed, type Benchmark } from "./harness/benchmark.js";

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

export default {
  title: "The LP kernel",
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
    ];
  },
} satisfies Benchmark;
