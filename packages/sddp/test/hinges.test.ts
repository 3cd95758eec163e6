import { readFileSync } from "node:fs";
import { cutValue, hingeValue } from "@haulwise/cuts";
import { ProgramBuilder, solveExtensive } from "@haulwise/multistage";
import { evaluate, programWorld } from "@haulwise/policies";
import { createStream } from "@haulwise/scenarios";
import { describe, expect, it } from "vitest";
import { loadPolicy, solveSddp } from "../src/index.js";
import { expectClose } from "./programs.js";

/** Shops that share two fleets of trucks, whose size varies. Each trait changes a shop's rows. */
function shops(seed, { count = 10, stages = 3, outcomes = 3, demand = 20, ...traits } = {}) {
  const stream = createStream(seed, "shops");
  const whole = (low, high) => low + Math.floor(stream.next() * (high - low + 1));
  const sign = traits.max ? -1 : 1;
  const builder = new ProgramBuilder(traits.max ? "max" : "min");
  const all = Array.from({ length: count }, (_, k) => ({
    stock: builder.state(`stock ${k}`),
    backlog: traits.lostSales ? null : builder.state(`backlog ${k}`),
    rates: [whole(3, 12), whole(3, 12), whole(20, 30)],
    holding: whole(1, 4),
  }));
  const start = traits.randomStart ? null : builder.stage("start");
  for (const { stock, backlog, rates } of start ? all : []) {
    const level = whole(0, 25);
    const range = traits.freeStart ? { upper: 60 } : { lower: level, upper: level };
    start.outgoing(stock, { ...range, cost: sign * rates[0] });
    if (backlog) start.outgoing(backlog, { upper: 0 });
  }
  for (let stage = 0; stage < stages; stage++) {
    const node = builder.stage();
    const [trucks, price] = [node.parameter("trucks"), node.parameter("price")];
    const fleets = [[], []];
    all.forEach(({ stock, backlog, rates, holding }, k) => {
      const sent = rates.map((rate, fleet) =>
        node.variable("sent", { cost: fleet < 2 ? sign * rate : price.plus(rate).times(sign) }),
      );
      fleets.forEach((fleet, f) => fleet.push(sent[f]));
      const kept = node.outgoing(stock, { cost: sign * holding, upper: traits.room ?? Infinity });
      const cost = sign * whole(15, 45);
      const short = backlog ? node.outgoing(backlog, { cost }) : node.variable("lost", { cost });
      const terms = [node.incoming(stock), ...sent, short, [-1, kept]];
      if (backlog) terms.push([-1, node.incoming(backlog)]);
      const unit = traits.pallets ?? 1;
      const scaled = terms.map((term) => (Array.isArray(term) ? [-unit, term[1]] : [unit, term]));
      node.constraint("balance", scaled, "=", node.parameter(`demand ${k}`).times(unit));
      if (traits.dock) node.constraint("dock", [sent[0], [0.5, node.incoming(stock)]], "<=", 50);
      if (traits.displayed) node.constraint("display", [kept], ">=", 3);
    });
    for (const fleet of fleets) node.constraint("fleet", fleet, "<=", trucks);
    const values = () => [
      whole(6 * count, 16 * count),
      whole(0, 6),
      ...all.map(() => whole(0, 2 * demand)),
    ];
    node.outcomes(
      Array.from({ length: outcomes }, () => ({ probability: 1 / outcomes, values: values() })),
    );
  }
  return builder.build();
}

const hasHinges = ({ cuts }) => cuts.flat().some(({ hinges }) => hinges?.some(Boolean));

describe("cuts that bend at many stocks", () => {
  it.each([
    ["backlogs", {}],
    ["a random first stage", { randomStart: true }],
    ["lost sales, as a maximisation", { lostSales: true, max: true }],
    ["little room and a free start", { room: 25, freeStart: true }],
    ["a row that becomes a bound, in pallets", { lostSales: true, dock: true, pallets: -4 }],
  ])("reach the whole tree's optimum with %s", async (_, traits) => {
    for (const [seed, cuts] of [
      [1, "single"],
      [2, "multiple"],
    ]) {
      const program = shops(seed, traits);
      const [result, exact] = [await solveSddp(program, { cuts }), await solveExtensive(program)];
      expect(hasHinges(result.policy)).toBe(true);
      expect(result.status).toBe("optimal");
      expectClose(result.bound, exact.objective);
      expectClose(result.objective, exact.objective);
    }
  });

  it.each([{}, { lostSales: true, dock: true }, { room: 40 }])(
    "lie below the true cost to go, and above their tangents: %j",
    async (traits) => {
      const program = shops(3, traits);
      const { policy } = await solveSddp(program, { iterations: 6, simulations: 0 });
      const { grids } = policy.design;
      const stream = createStream(3, "states");
      let raised = 0;
      for (let draw = 0; draw < 12; draw++) {
        const state = program.states.map(() => 0);
        for (const { state: stock, backlog } of grids) {
          const level = 50 * stream.next() - 12;
          if (level > 0) state[stock] = level;
          else if (backlog !== null) state[backlog] = -level;
        }
        const states = program.states.map(({ name }, s) => ({ name, initial: state[s] }));
        const rest = { ...program, states, roots: program.nodes[1].edges };
        const { objective } = await solveExtensive(rest);
        for (const cut of policy.cuts[1].filter(({ hinges }) => hinges)) {
          const bend = hingeValue(grids, cut.hinges, state);
          expect(bend).toBeGreaterThanOrEqual(0);
          expect(cutValue(cut, state) + bend).toBeLessThanOrEqual(objective * (1 + 1e-9));
          raised += bend;
        }
      }
      expect(raised).toBeGreaterThan(0);
    },
  );

  it("raise the bound in fewer passes than straight cuts", async () => {
    const program = shops(4, { count: 30, stages: 6 });
    const options = { iterations: 12, simulations: 0, gap: 0 };
    const { bound, policy } = await solveSddp(program, options);
    const design = { ...policy.design, grids: undefined };
    const resume = { ...policy, design, iterations: 0, bound: null, cuts: [] };
    expect(bound).toBeGreaterThan(1.005 * (await solveSddp(program, { ...options, resume })).bound);
  });

  it("are left straight where a stock and its backlog may both be needed", async () => {
    const program = shops(5, { displayed: true });
    const result = await solveSddp(program, { iterations: 10 });
    expect(result.policy.design.grids).toBeUndefined();
  });

  it("give the cost to go, and its slopes", async () => {
    const program = shops(6, { lostSales: true });
    const saved = (await solveSddp(program, { iterations: 4, simulations: 0 })).policy;
    const policy = await loadPolicy(program, saved);
    const { state, cost, costToGo } = policy.ask({
      node: 1,
      values: program.nodes[1].outcomes[0].values,
    });
    const seen = {
      node: 1,
      state: program.states.map(() => 0),
      values: program.nodes[1].outcomes[0].values,
    };
    expectClose(cost + costToGo, policy.outlook(seen));
    const moved = Object.values(state).map((level, s) => level + 3.3 * s + 0.7);
    const { value, slopes } = policy.costToGo(1, moved);
    slopes.forEach((slope, s) => {
      const rise = policy.costToGo(1, moved.with(s, moved[s] + 1e-3)).value - value;
      expectClose(rise / 1e-3, slope, 1e-4);
    });
  });

  it("carry over to a like program, whether or not it has the same stocks", async () => {
    const program = shops(7);
    const from = { program, policy: (await solveSddp(program)).policy };
    for (const traits of [{ demand: 26 }, { room: 30 }, { displayed: true }]) {
      const changed = shops(7, traits);
      const { bound, policy } = await solveSddp(changed, { from, gap: 1e-4 });
      const { objective } = await solveExtensive(changed);
      expect(policy.design.grids).toEqual(traits.displayed ? undefined : from.policy.design.grids);
      expect(bound).toBeLessThanOrEqual(objective * (1 + 1e-9));
      expectClose(bound, objective, 1e-4);
    }
  });

  it("are stored, and then decide and resume as they did", async () => {
    const file = new URL("fixtures/policy-2-hinges.json", import.meta.url);
    const program = shops(8, { stages: 2 });
    const saved = JSON.parse(readFileSync(file, "utf8"));
    const { estimate } = await evaluate(programWorld(program), await loadPolicy(program, saved));
    expectClose(estimate.mean, 2985.6618);
    const kept = await solveSddp(program, { resume: saved, iterations: 0, simulations: 0 });
    expect(kept.policy.cuts).toEqual(saved.cuts);
    const { objective } = await solveExtensive(program);
    expectClose((await solveSddp(program, { resume: saved })).bound, objective);
    const design = { ...saved.design, grids: saved.design.grids.slice(1) };
    await expect(loadPolicy(program, { ...saved, design })).rejects.toThrow(/damaged/);
  });
});
