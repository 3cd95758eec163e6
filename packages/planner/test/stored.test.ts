import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { checkRecord, checkResults, expandExperiment } from "../src/experiment/index.js";
import { decide, problemFrom, solve } from "../src/index.js";
import { readData } from "../src/internal.js";
import { fixture, read, refusal, TINY } from "./support.js";

const json = (name: string) => JSON.parse(fixture(name));
const codeOf = async (work: Parameters<typeof refusal>[0]) => (await refusal(work)).code;

describe("format 1", () => {
  const policies = readdirSync(new URL("fixtures/policies-1", import.meta.url));

  it.each(policies)("of the policy %s gives the moves that it gave when saved", async (name) => {
    const { instance, policy, state, moves } = json(`policies-1/${name}`);
    const problem = await problemFrom(instance);
    expect((await decide(problem, policy, state)).moves.rows).toEqual(moves);
    expect(await codeOf(decide(problem, { ...policy, version: 2 }, state))).toBe("unsupported");
    expect(await codeOf(problemFrom({ ...instance, version: 2 }))).toBe("unsupported");
  });

  it("of a checkpoint, which is a policy without a plan, resumes", async () => {
    const { instance, policy } = json("policies-1/drayage-sddp.json");
    const resume = { ...policy, plan: null };
    const { result } = await solve(await problemFrom(instance), { resume, workers: 1 });
    expect(result.objective).toBeCloseTo(60, 6);
  });

  it("of an experiment's spec expands to its runs", async () => {
    const file = { name: "spec.yaml", bytes: Buffer.from(fixture("experiment-spec-1.yaml")) };
    const { runs } = await readData(file, (spec) =>
      expandExperiment(spec, { haulwise: "1", load: () => read(TINY) }),
    );
    expect(runs).toHaveLength(4);
  });
});

it("refuses an experiment's records and results from a newer version", async () => {
  const record = { ...json("run-record-1.json"), version: 2 };
  const results = { ...json("experiment-results-1.json"), version: 2 };
  expect(await codeOf(() => checkRecord(record, record.key))).toBe("unsupported");
  expect(await codeOf(() => checkResults(results))).toBe("unsupported");
});
