import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { TINY, workspace } from "./command.js";

describe("solve", () => {
  it("prints the result, and nothing else, with --json", async () => {
    const { code, stdout } = await workspace().run("solve tiny.yaml --json --seed 5");
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      ...{ version: 1, model: "drayage", method: "sddp", seed: 5, seconds: expect.any(Number) },
      ...{ sense: "min", status: "optimal", halfWidth: 0, boundKind: "proven" },
      ...{ objective: expect.closeTo(60), bound: expect.closeTo(60), gap: expect.closeTo(0, 6) },
      plan: { capacities: { carrier: [5, 5] } },
    });
  });

  it("reads standard input, speaks plainly, and keeps an id's escapes off the terminal", async () => {
    const { child, ended } = workspace().start("solve -");
    child.stdin.end(TINY.replace("id: carrier", 'id: "\\e[2Jcar\\nrier"'));
    const { stdout } = await ended;
    expect(stdout).toContain("Expected cost: 60, computed exactly.");
    expect(stdout).toContain("\\u001b[2Jcar\\u000arier");
    expect(stdout).not.toContain("\x1b");
  });

  it("exits with 3 where no plan is feasible, and says where", async () => {
    const { run, write } = workspace();
    write(
      "full.yaml",
      TINY.replace("id: port,", "id: port, capacity: 0,").replace("capacity: 5", "capacity: 3"),
    );
    const { code, stdout } = await run("solve full.yaml --json");
    expect(code).toBe(3);
    expect(JSON.parse(stdout)).toMatchObject({
      status: "infeasible",
      reason: expect.stringMatching(/outcome/),
    });
  });

  it.each([
    [
      "a truncated file",
      JSON.stringify(parse(TINY), null, 1).slice(0, 200),
      /line \d+: the file ends/,
    ],
    [
      "an unknown id",
      TINY.replace("to: hub", "to: Hub"),
      /line 15, sources\[0\].lanes\[0\].to: .*Did you mean "hub"/,
    ],
    [
      "a duplicate id",
      TINY.replace("exits:", "  - { id: port, holdingCost: 2 }\nexits:"),
      /line 8, entries\[1\].id: "port" is already/,
    ],
    [
      "probabilities",
      TINY.replace("0.5", "0.4"),
      /line 20, uncertainty.periods\[0\].* add up to 0.9/,
    ],
    [
      "a negative capacity",
      TINY.replace("capacity: 5", "capacity: -5"),
      /line 13, sources\[0\].capacity: must be 0 or more/,
    ],
    [
      "a wrong length",
      TINY.replace("capacity: 5", "capacity: [1, 2, 3]"),
      /line 13, .*has 3 values, but needs 2/,
    ],
  ])("exits with 2 for %s", async (_, text, message) => {
    const { run, write } = workspace();
    write("bad", text);
    const { code, stdout, stderr } = await run("solve bad --json");
    expect([code, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(/^bad, /);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it.each([
    ["solve absent.json", "absent.json: there is no such file."],
    ["solve tiny.yaml --gap 5", "--gap: must be 1 or less, not 5."],
    ["solve tiny.yaml --time-limit soon", "Give a plain number"],
    ["solve tiny.yaml --all-states", "--all-states: does not apply to drayage."],
    ["solv tiny.yaml", "Did you mean solve?"],
  ])("exits with 2 for %s", async (line, message) => {
    const { code, stderr } = await workspace().run(line);
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

describe("generate", () => {
  it("writes the same instance as JSON and as YAML, and keeps an existing file", async () => {
    const { run, read } = workspace();
    const { stdout } = await run("generate drayage --generator small --periods 3 --seed 2");
    await run("generate drayage --generator small --periods 3 --seed 2 --out made.yaml");
    const again = await run("generate drayage --out made.yaml");
    expect([again.code, again.stderr]).toEqual([2, expect.stringContaining("--force")]);
    expect(parse(read("made.yaml"))).toEqual({ ...JSON.parse(stdout), periods: 3 });
  });
});
