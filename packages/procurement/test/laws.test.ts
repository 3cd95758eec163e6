import { choosePaths, programWorld, simulate } from "@haulwise/policies";
import { solveSddp } from "@haulwise/sddp";
import { describe, expect, it } from "vitest";
import { formulate, loadBenchmarkPolicy, readProcurement, solveBenchmark } from "../src/index.js";
import { expectFeasible } from "./feasible.js";

const network = {
  ...{ model: "procurement", version: 1, stages: 3, periodsPerStage: 2 },
  suppliers: [{ id: "S", initialStock: 5, holdingCost: 0.1 }],
  customers: [
    { id: "C", initialStock: 10, capacity: 15, holdingCost: 0.3, overflowCost: 2, backlogCost: 9 },
  ],
  lanes: [{ from: "S", to: "C", transitTime: 1, spotRate: 5 }],
  bids: [
    {
      id: "B",
      from: "S",
      to: "C",
      rate: 3,
      minCapacity: 8,
      maxCapacity: 20,
      departures: { every: 2 },
    },
  ],
};

const withLaws = (laws: Record<string, object>) =>
  readProcurement({
    ...network,
    uncertainty: {
      kind: "laws",
      series: Object.entries(laws).map(([name, law]) => ({ name, law })),
    },
  });

const poisson = { kind: "poisson", mean: 10 };

describe("laws", () => {
  it("reach the right site, lane and period", async () => {
    const known = (values: number[]) => values.map((value) => ({ kind: "constant", value }));
    const [supply, demand, rate] = [
      [30, 0, 20, 0, 9, 0],
      [4, 12, 9, 15, 7, 11],
      [2, 6, 1, 7, 4, 3],
    ];
    const stages = [0, 2, 4].map((t) => [
      {
        probability: 1,
        supply: { S: supply.slice(t, t + 2) },
        demand: { C: demand.slice(t, t + 2) },
        spotRates: { "S-C": rate.slice(t, t + 2) },
      },
    ]);
    const listed = formulate(
      readProcurement({ ...network, uncertainty: { kind: "outcomes", stages } }),
    );
    const { program, sampler } = formulate(
      withLaws({ "S-C": known(rate), C: known(demand), S: known(supply) }),
    );
    const { objective } = await solveSddp(listed.program, { workers: 1 });
    const result = await solveSddp(program, { sampler, workers: 1, gap: 1e-7 });
    expect(result).toMatchObject({
      boundKind: "sampled",
      objective: expect.closeTo(objective as number, 4),
    });
  });

  it("make a lattice where demand remembers its past", async () => {
    const remembering = { kind: "intensity", family: "poisson", intercept: 4, pastValue: 0.6 };
    const { program, sampler } = formulate(withLaws({ S: poisson, C: remembering }), {
      samples: 4,
    });
    expect(program.nodes.length).toBeGreaterThan(10);
    expect(new Set(program.nodes.map(({ subproblem }) => subproblem)).size).toBe(4);
    const result = await solveSddp(program, {
      sampler,
      workers: 1,
      iterations: 30,
      simulations: 200,
    });
    expect(result.gap).toBeLessThan(0.25);
  });

  it("keep two-stage from shipping what a fresh draw did not supply", async () => {
    const formulation = formulate(withLaws({ S: poisson, C: { ...poisson, mean: 20 } }), {
      samples: 2,
    });
    const { program, sampler } = formulation;
    const result = await solveBenchmark(formulation, {
      method: "two-stage",
      workers: 1,
      samples: 10,
      simulations: 0,
    });
    const policy = await loadBenchmarkPolicy(formulation, result.policy!);
    for (const path of choosePaths(program, { sampler, simulations: 60 }).paths) {
      expectFeasible(formulation, simulate(programWorld(program), policy, path));
    }
    policy.dispose();
  });
});
