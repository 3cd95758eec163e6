import { Run } from "@haulwise/core";
import { ProgramBuilder, solveExtensive } from "@haulwise/multistage";
import { evaluate, pricePath, programWorld } from "@haulwise/policies";
import { createStream } from "@haulwise/scenarios";
import { describe, expect, it } from "vitest";
import { chooseDesign } from "../src/design.js";
import { withRecalledOutlook } from "../src/evaluation/recalled-outlook.js";
import { solveSddp } from "../src/index.js";
import { Session } from "../src/training/session.js";
import { expectClose, randomProgram } from "./programs.js";

/** Offers of capacity, each 0 or within a range, for towns whose demand comes later. */
function offers(seed, { towns = 25, outcomes = 6, whole = true, most, randomRates } = {}) {
  const stream = createStream(seed, "offers");
  const draw = (low, high) => low + Math.floor(stream.next() * (high - low + 1));
  const builder = new ProgramBuilder();
  const capacities = Array.from({ length: 4 * towns }, (_, k) => builder.state(`offer ${k}`));
  const first = builder.stage("awards");
  const taken = capacities.map((state, k) => {
    const [least, upper] = [8 * (1 + (k % 4)), 8 * (2 + (k % 4))];
    const capacity = first.outgoing(state, { cost: draw(20, 40) / 10, upper });
    const accepted = first.variable("accepted", { upper: 1, integer: whole });
    first.constraint("least", [capacity, [-least, accepted]], ">=", 0);
    first.constraint("most", [capacity, [-upper, accepted]], "<=", 0);
    return accepted;
  });
  if (most) first.constraint("offers", taken, "<=", most);
  const node = builder.stage("moves");
  const rate = node.parameter("rate");
  for (let town = 0; town < towns; town++) {
    const moves = capacities.slice(4 * town, 4 * town + 4).map((state) => {
      const move = node.variable("move", { cost: randomRates ? rate : 0 });
      node.constraint("capacity", [move, [-1, node.incoming(state)]], "<=", 0);
      return move;
    });
    const spot = node.variable("spot", { cost: 8 });
    node.constraint("demand", [...moves, spot], ">=", node.parameter(`town ${town}`));
  }
  const values = () => [draw(0, 1) * 16, ...Array.from({ length: towns }, () => draw(10, 70))];
  node.outcomes(
    Array.from({ length: outcomes }, () => ({ probability: 1 / outcomes, values: values() })),
  );
  return builder.build();
}

describe("a wide first stage", () => {
  it.each([{}, { most: 28 }, { whole: false }])("soon has a good plan: %j", async (traits) => {
    const program = offers(1, traits);
    const exact = await solveExtensive(program, { gap: 2e-3 });
    const { bound, objective, firstStage } = await solveSddp(program, { iterations: 200, gap: 0 });
    expect(bound).toBeLessThanOrEqual(exact.objective * (1 + 1e-9));
    expect(objective).toBeGreaterThanOrEqual(exact.bound * (1 - 1e-9));
    expect(objective).toBeLessThan(1.025 * exact.objective);
    for (const { lower, upper, columns, values } of program.nodes[0].subproblem.model.rows) {
      const activity = columns.reduce((sum, j, k) => sum + values[k] * firstStage[j], 0);
      expect(Math.max(lower - activity, activity - upper)).toBeLessThan(1e-6);
    }
    const accepted = firstStage.filter((_, j) => j % 2 === 1);
    expect(accepted.every(Number.isInteger)).toBe(traits.whole !== false);
  });

  it("keeps a resumed plan until it has a new one", async () => {
    const program = offers(2);
    const first = await solveSddp(program, { iterations: 120, gap: 0 });
    const second = await solveSddp(program, { resume: first.policy, iterations: 124, gap: 0 });
    expectClose(second.objective, first.objective);
  });
});

describe("the start from mean outcomes", () => {
  it.each([false, true])("leaves a valid bound; random rates: %s", async (randomRates) => {
    const program = offers(3, { towns: 8, outcomes: 300, whole: false, randomRates });
    const phases = [];
    const { bound } = await solveSddp(program, {
      iterations: 1,
      simulations: 0,
      onProgress: ({ iteration }) => phases.push(iteration),
    });
    expect(phases.includes(0)).toBe(!randomRates);
    const { objective } = await solveSddp(program, { gap: 0.02 });
    expect(bound).toBeLessThanOrEqual(objective);
    if (!randomRates) expect(bound).toBeGreaterThan(0.5 * objective);
  });
});

it("recalled outlooks leave a half-trained policy's mean as it is, and most of its noise out", async () => {
  const program = randomProgram(2, { simple: true });
  const run = new Run({ seed: 1 });
  const options = { workers: 1 };
  const session = await Session.open(
    program,
    chooseDesign(program, options, "expectation"),
    run,
    options,
  );
  for (let pass = 0; pass < 4; pass++)
    await session.forwardAndBackwardPasses(await session.updateBound(run), run);
  const [world, policy] = [programWorld(program), session.policy()];
  const { reuse } = session.trainers.local.backward;
  const recalling = withRecalledOutlook(policy, program, session.network.prepared, reuse);
  let paths = [{ steps: [], chance: 1 }];
  program.nodes.forEach(({ outcomes }, node) => {
    paths = paths.flatMap(({ steps, chance }) =>
      outcomes.map(({ probability, values }, outcome) => ({
        steps: [...steps, { node, outcome, values }],
        chance: chance * probability,
      })),
    );
  });
  const { mean } = (await evaluate(world, policy)).estimate;
  const { solves } = session.network.solver.statistics;
  const costs = paths.map(({ steps }) => pricePath(world, recalling, steps));
  expect(session.network.solver.statistics.solves - solves).toBe(3 * paths.length);
  const meanOf = (of) => paths.reduce((sum, { chance }, k) => sum + chance * of(costs[k]), 0);
  expectClose(
    meanOf(({ controlled }) => controlled),
    mean,
  );
  const variance = (key) => meanOf((cost) => (cost[key] - mean) ** 2);
  expect(variance("controlled")).toBeLessThan(0.3 * variance("cost"));
  await session.trainers.close();
});
