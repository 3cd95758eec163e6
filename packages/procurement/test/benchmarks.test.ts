import { createSolver, solveOnce } from "@haulwise/lp";
import { realize, solveExtensive } from "@haulwise/multistage";
import { choosePaths, evaluate, programWorld, simulate } from "@haulwise/policies";
import { describe, expect, it } from "vitest";
import { roundCapacity } from "../src/benchmarks/choose-bids.js";
import {
  formulate,
  generateProcurement,
  loadBenchmarkPolicy,
  readProcurement,
  solveBenchmark,
  twoStageProgram,
} from "../src/index.js";
import { expectFeasible } from "./feasible.js";
import { plainOptimum } from "./plain-model.js";
import { randomInstance } from "./random-instance.js";

const METHODS = ["no-contract", "myopic", "rounded-sddp", "two-stage"] as const;
const exact = { workers: 1, gap: 1e-7 };

describe.each([7, 12, 18])("the benchmarks on instance %i", (seed) => {
  const file = randomInstance(seed);
  const formulation = formulate(readProcurement(file));
  const world = programWorld(formulation.program);

  it("prices no-contract at the optimum without bids", async () => {
    const result = await solveBenchmark(formulation, { ...exact, method: "no-contract" });
    expect(result.objective).toBeCloseTo((await plainOptimum({ ...file, bids: [] })) as number, 3);
    expect(result).toMatchObject({
      status: "evaluated",
      bound: null,
      policy: { plan: { bids: [] } },
    });
  });

  it.each(METHODS)("gives %s a feasible policy that revives at its price", async (method) => {
    const result = await solveBenchmark(formulation, { ...exact, method });
    expect(result.objective).toBeGreaterThan(((await plainOptimum(file)) as number) - 1e-4);
    const policy = await loadBenchmarkPolicy(
      formulation,
      JSON.parse(JSON.stringify(result.policy)),
    );
    expect((await evaluate(world, policy)).estimate?.mean).toBeCloseTo(
      result.objective as number,
      2,
    );
    for (const path of choosePaths(formulation.program).paths) {
      expectFeasible(formulation, simulate(world, policy, path));
    }
    policy.dispose();
  });
});

describe("the benchmarks", () => {
  it.each(["myopic", "two-stage"] as const)("make %s optimal on one stage", async (method) => {
    const options = { stages: 1, customers: 2, bidsPerLane: 3, outcomes: 3, maxTransitTime: 2 };
    const formulation = formulate(readProcurement(generateProcurement(options)));
    const { objective } = await solveExtensive(formulation.program);
    const result = await solveBenchmark(formulation, { ...exact, method });
    expect(result.policy?.plan.bids.length).toBeGreaterThan(0);
    expect((result.objective as number) / (objective as number)).toBeCloseTo(1, 5);
  });

  it("lets myopic use capacity whose freight arrives after the stage", async () => {
    const certain = [{ probability: 1, supply: { S: 10 }, demand: { C: 10 } }];
    const instance = readProcurement({
      ...{ model: "procurement", version: 1, stages: 3, periodsPerStage: 1 },
      suppliers: [{ id: "S" }],
      customers: [{ id: "C", initialStock: 10, backlogCost: 50 }],
      lanes: [{ from: "S", to: "C", transitTime: 1, spotRate: 9 }],
      bids: [{ id: "B", from: "S", to: "C", rate: 2, maxCapacity: 10, departures: [1, 2] }],
      uncertainty: { kind: "outcomes", stages: [certain, certain, certain] },
    });
    expect(
      (await solveBenchmark(formulate(instance), { ...exact, method: "myopic" })).objective,
    ).toBeCloseTo(40);
  });

  it("rounds a relaxed capacity to the nearest that is allowed", () => {
    const bid = {
      ...readProcurement(generateProcurement()).bids[0],
      minCapacity: 80,
      maxCapacity: 150,
    };
    expect([0, 39, 40, 79, 120].map((y) => roundCapacity(bid, y))).toEqual([0, 0, 80, 80, 120]);
  });

  it.each(METHODS)("reports an infeasible instance by %s", async (method) => {
    const file = randomInstance(2);
    file.customers[0] = {
      ...file.customers[0],
      initialStock: 500,
      capacity: 20,
      overflowCost: undefined,
    };
    const result = await solveBenchmark(formulate(readProcurement(file)), { ...exact, method });
    expect(result).toMatchObject({ status: "infeasible", policy: null, objective: null });
  });

  it.each(METHODS)("says that %s was interrupted", async (method) => {
    const formulation = formulate(readProcurement(randomInstance(3)));
    const result = await solveBenchmark(formulation, {
      method,
      ...exact,
      signal: AbortSignal.abort(),
    });
    expect(result.status).toBe("interrupted");
  });
});

describe("the two-stage model", () => {
  // The paper's (32)–(36) ask that a scenario's shipments be feasible at the lowest flows too.
  it.each([1, 3, 4, 5, 7, 11, 12, 18])(
    "has guards that equal a second copy of the stocks, seed %i",
    async (seed) => {
      const file = randomInstance(seed);
      const formulation = formulate(readProcurement(file));
      const { instance } = formulation;
      const guarded = twoStageProgram(formulation, 1000);
      const { subproblem, outcomes } = guarded.nodes[1];
      const shipments = formulation.stages.flatMap((stage) => stage.shipments);
      const state = guarded.states.map(
        ({ initial }, s) => instance.bids[s]?.maxCapacity ?? initial,
      );
      const width =
        formulation.program.nodes[1].outcomes[0].values.length / file.periodsPerStage[0];
      const flows = instance.periods * width;
      const solver = await createSolver();
      for (const { values } of outcomes) {
        const plain = realize(
          subproblem,
          values.map((value, at) => (at < flows ? value : 0)),
          state,
        );
        [...file.suppliers, ...file.customers].forEach((site, series) => {
          const kind = "backlogCost" in site ? "demand" : "supply";
          if (kind === "demand" && (site.capacity === undefined || site.overflowCost !== undefined))
            return;
          const lowest = file.uncertainty.stages.flatMap((list, stage) =>
            list[0][kind][site.id].map((_, k) =>
              stage === 0
                ? values[k * width + series]
                : Math.min(...list.map((one) => one[kind][site.id][k])),
            ),
          );
          let stock = site.initialStock;
          lowest.forEach((flow, period) => {
            stock += "inTransit" in site ? (site.inTransit[period] ?? 0) - flow : flow;
            const columns = shipments.flatMap(({ lane, departure, arrival }, column) => {
              const { from, to } = file.lanes[lane];
              return (from === site.id && departure <= period) ||
                (to === site.id && arrival <= period)
                ? column
                : [];
            });
            const upper = kind === "supply" ? stock : (site.capacity as number) - stock;
            plain.rows.push({ lower: -Infinity, upper, columns, values: columns.map(() => 1) });
          });
        });
        const [ours, theirs] = [realize(subproblem, values, state), plain].map((model) =>
          solveOnce(solver, model),
        );
        expect(ours).toMatchObject({
          status: "optimal",
          objective: expect.closeTo((theirs as { objective: number }).objective, 5),
        });
      }
    },
  );
});
