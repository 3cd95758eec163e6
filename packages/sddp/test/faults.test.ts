import { ProgramBuilder, solveExtensive } from "@haulwise/multistage";
import { describe, expect, it } from "vitest";
import { loadPolicy, solveSddp } from "../src/index.js";
import { expectClose, inventory, randomProgram } from "./programs.js";

/** A stock of 1,500, of which at most 1,000 is sold a stage. Later stages pay more. */
function sellOff(stages, { leftAtEnd = 0, limits = [1000] } = {}) {
  const builder = new ProgramBuilder("max");
  const stock = builder.state("stock", { initial: 1500 });
  for (let stage = 1; stage <= stages; stage++) {
    const node = builder.stage(`month ${stage}`);
    const sold = node.variable("sold", { cost: stage - 2 });
    const kept = node.outgoing(stock, { upper: stage === stages ? leftAtEnd : Infinity });
    node.constraint("balance", [node.incoming(stock), [-1, sold], [-1, kept]], "=", 0);
    node.constraint("market", [sold], "<=", node.parameter("limit"));
    node.outcomes((stage === stages ? limits : [1000]).map((limit) => ({ values: [limit] })));
  }
  return builder.build();
}

describe("faults that users of other tools report", () => {
  it("learns by feasibility cuts to sell at a loss, so that nothing is left", async () => {
    const result = await solveSddp(sellOff(2));
    expect(result).toMatchObject({
      status: "optimal",
      objective: -500,
      firstStage: [500, 1000, 1500],
    });
  });

  it("names the stage, outcome and rows of a contradiction", async () => {
    for (const solve of [solveSddp, solveExtensive]) {
      const result = await solve(sellOff(3, { limits: [1000, -1] }));
      expect(result.status).toBe("infeasible");
      expect(result.reason).toMatch(/month 3, outcome 2: see .*"market"/);
    }
    expect((await solveSddp(sellOff(2, { limits: [900, 400] }))).reason).toMatch(
      /month 2, outcome 2/,
    );
  });

  it.each(["simplex", "highs"])(
    "solves on from a state that is off by rounding, with %s",
    async (solver) => {
      const program = sellOff(2);
      const policy = await loadPolicy(program, (await solveSddp(program)).policy, { solver });
      const sold = (stock) => policy.decide({ node: 1, state: [stock], values: [1000] })?.[0];
      expectClose(sold(-1e-9), 0);
      expectClose(sold(1000.0001), 1000);
      expect(sold(1000.1)).toBeUndefined();
    },
  );

  it.each([1, 1e9])("needs no guess at a bound where revenues are %d a unit", async (price) => {
    const builder = new ProgramBuilder();
    const stock = builder.state("stock");
    builder.stage().outgoing(stock, { cost: 2 * price });
    const market = builder.stage();
    const sold = market.variable("sold", { cost: -5 * price });
    market.constraint("stock", [sold, [-1, market.incoming(stock)]], "<=", 0);
    market.constraint("demand", [sold], "<=", market.parameter("demand"));
    market.outcomes([{ values: [10] }, { values: [30] }]);
    const result = await solveSddp(builder.build());
    expect(result.status).toBe("optimal");
    expectClose(result.bound, -40 * price);
  });

  it.each([
    [3, "optimal"],
    [1, "unbounded"],
  ])("tells a stage that only looks unbounded: repaying %d is %s", async (repaid, status) => {
    const builder = new ProgramBuilder();
    const debt = builder.state("debt");
    builder.stage().outgoing(debt, { cost: -2 });
    builder.stage().incoming(debt, { cost: repaid });
    expect((await solveSddp(builder.build())).status).toBe(status);
  });

  it("closes with Lagrangian cuts a gap that LP cuts leave open and admit", async () => {
    const builder = new ProgramBuilder();
    const states = ["a", "b"].map((name) => builder.state(name));
    const first = builder.stage();
    for (const state of states) first.outgoing(state, { cost: 1, upper: 1, integer: true });
    const second = builder.stage();
    const trucks = second.variable("trucks", { cost: 4, upper: 4, integer: true });
    second.constraint(
      "cover",
      [trucks, ...states.map((state) => [0.25, second.incoming(state)])],
      ">=",
      2.6,
    );
    const program = builder.build();
    const weak = await solveSddp(program, { integerCuts: "benders" });
    expect(weak.status).toBe("stalled");
    expect(weak.gap).toBeGreaterThan(0.1);
    expect(await solveSddp(program)).toMatchObject({ status: "optimal", objective: 12 });
  });

  it("warns before training of numbers that differ wildly in size", async () => {
    const program = inventory(2);
    program.nodes[1].subproblem.model.columns[1].cost = 1e12;
    const heard = [];
    await solveSddp(program, {
      onWarning: (w) => heard.push(w.message),
      onProgress: () => heard.push("training"),
    });
    expect(heard[0]).toMatch(/costs range from 1.0 to 1.0e\+12/);
    expect((await solveSddp(inventory(2))).warnings).toEqual([]);
  });

  it("refuses bad options by name", async () => {
    const program = randomProgram(1);
    await expect(solveSddp(program, { iterations: -1, gap: NaN })).rejects.toThrow(
      /iterations[^]*gap/,
    );
    await expect(solveSddp(program, { risk: { kind: "cvar", tail: 0 } })).rejects.toThrow(
      /tail above 0/,
    );
    await expect(solveSddp(program, { workers: 0 })).rejects.toThrow(/workers/);
  });
});
