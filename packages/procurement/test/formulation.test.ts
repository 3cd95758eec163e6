import { readFileSync } from "node:fs";
import { solveExtensive } from "@haulwise/multistage";
import { choosePaths, myopicPolicy, programWorld, simulate } from "@haulwise/policies";
import { describe, expect, it } from "vitest";
import { formulate, readProcurement, readPublishedProcurement, splitCost } from "../src/index.js";
import { completeDecision } from "../src/ledger.js";
import { plainOptimum } from "./plain-model.js";
import { randomInstance } from "./random-instance.js";

const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed + 1);

describe("the program", () => {
  it("has the known optimum of the two-supplier case", async () => {
    const text = readFileSync(new URL("fixtures/two-suppliers.txt", import.meta.url), "utf8");
    const program = formulate(readProcurement(readPublishedProcurement(text))).program;
    expect((await solveExtensive(program)).objective).toBeCloseTo(6373.45087, 4);
  });

  it.each(seeds(30))("has the optimum of the textbook model, seed %i", async (seed) => {
    const file = randomInstance(seed);
    const { objective } = await solveExtensive(formulate(readProcurement(file)).program);
    expect(objective).toBeCloseTo((await plainOptimum(file)) as number, 5);
  });

  it("keeps its books through a stage that nothing reaches for long", async () => {
    const certain = [{ probability: 1, supply: { S: 0 }, demand: { C: 1 } }];
    const instance = readProcurement({
      ...{ model: "procurement", version: 1, stages: 2, periodsPerStage: 80 },
      suppliers: [{ id: "S" }],
      customers: [{ id: "C", backlogCost: 1, inTransit: [...new Array(59).fill(0), 10] }],
      lanes: [{ from: "S", to: "C", transitTime: 1 }],
      uncertainty: { kind: "outcomes", stages: [certain, certain] },
    });
    const { objective } = await solveExtensive(formulate(instance).program);
    expect(objective).toBeCloseTo((160 * 161) / 2 - 10 * 101, 6);
  });

  it("leaves a feasible next stage however greedily a stage ships", async () => {
    for (const seed of seeds(20)) {
      const { program, stages } = formulate(readProcurement(randomInstance(seed)));
      const greedy = structuredClone(program);
      stages.forEach(({ shipments }, stage) => {
        const { columns } = greedy.nodes[stage + 1].subproblem.model;
        shipments.forEach((_, column) => (columns[column].cost = -1000));
      });
      const policy = await myopicPolicy(greedy);
      for (const path of choosePaths(program).paths) {
        expect(simulate(programWorld(program), policy, path).stuck).toBeUndefined();
      }
      policy.dispose();
    }
  });

  it("says where a customer starts with more than it can hold", async () => {
    const file = randomInstance(1);
    file.customers[0] = {
      ...file.customers[0],
      initialStock: 500,
      capacity: 20,
      overflowCost: undefined,
    };
    const { status, reason } = await solveExtensive(formulate(readProcurement(file)).program);
    expect(status).toBe("infeasible");
    expect(reason).toMatch(/stage \d, outcome \d.*C0/);
  });
});

describe("the ledger", () => {
  it.each(seeds(8))("agrees with the program on costs and states, seed %i", async (seed) => {
    const formulation = formulate(readProcurement(randomInstance(seed)));
    const { program, stages } = formulation;
    const { tree } = await solveExtensive(program);
    const world = programWorld(program);
    for (const path of choosePaths(program).paths) {
      let at = -1;
      const decide = ({ node }: { node: number }) => {
        const parent = at;
        at =
          node === 0
            ? 0
            : tree.findIndex((t) => t.parent === parent && t.outcome === path[node].outcome);
        return tree[at].decision;
      };
      const trace = simulate(world, { memoryless: false, decide }, path);
      const parts = Object.values(splitCost(formulation, trace));
      expect(parts.reduce((a, b) => a + b)).toBeCloseTo(trace.cost, 6);
      for (const visit of trace.visits.slice(1)) {
        const volumes = Array.from(visit.action).slice(0, stages[visit.node - 1].shipments.length);
        const { cost, state } = world.settle(visit, completeDecision(formulation, visit, volumes));
        expect(cost).toBeCloseTo(visit.cost, 6);
        expect(state).toEqual(visit.nextState.map((value) => expect.closeTo(value, 6)));
      }
    }
  });
});
