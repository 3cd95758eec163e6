import { InputError } from "@haulwise/core";
import { describe, expect, it } from "vitest";
import * as z from "zod";
import { byId, Checks, header, id, parse, perPeriod, suggest } from "../src/index.js";

const schema = z.strictObject({
  ...header("depots"),
  depots: z.array(z.strictObject({ id: id(), capacity: perPeriod(z.number().min(0)) })).min(1),
  stock: byId(z.union([z.int(), z.literal("free")])).optional(),
  law: z
    .discriminatedUnion("kind", [
      z.strictObject({ kind: z.literal("poisson") }),
      z.strictObject({ kind: z.literal("uniform") }),
    ])
    .optional(),
});
const good = { model: "depots", version: 1, depots: [{ id: "a", capacity: 1 }] };

function refusal(action: () => unknown): InputError {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error("It was accepted.");
}

describe("parse", () => {
  it.each([
    [{ depots: [] }, "depots: must not be empty."],
    [{ depots: undefined }, "depots: is missing. Add it, as a list."],
    [{ depots: [{ id: "a", capacity: -1 }] }, "depots[0].capacity: must be 0 or more, not -1."],
    [{ depots: [{ id: "a", capacity: [1, -2] }] }, "capacity[1]: must be 0 or more, not -2."],
    [{ depots: [{ id: "a", capacity: [1, "x"] }] }, 'capacity[1]: must be a number, not "x".'],
    [{ depots: [{ id: "a", capacity: "4" }] }, 'a number or a list, not "4". Drop the quotes.'],
    [{ depots: [{ capacity: 1 }] }, "depots[0].id: is missing. Add it, as text or a number."],
    [{ stok: {} }, 'stok: is not a known field. Did you mean "stock"?'],
    [{ stock: { "Port A": true } }, 'stock["Port A"]: must be a number or "free", not true.'],
    [{ stock: JSON.parse('{"__proto__":null}') }, "stock.__proto__: must be"],
    [{ law: { kind: "poison" } }, 'law.kind: cannot be "poison". Did you mean "poisson"?'],
    [{ model: "fleet" }, 'model: must be "depots", not "fleet".'],
  ])("explains %j", (change, message) => {
    expect(refusal(() => parse(schema, { ...good, ...change })).message).toContain(message);
  });

  it("reports every fault, each with its path", () => {
    const depots = [{ id: "", capacity: -1, colour: "red" }];
    expect(refusal(() => parse(schema, { ...good, depots })).faults.map((f) => f.path)).toEqual([
      ["depots", 0, "id"],
      ["depots", 0, "capacity"],
      ["depots", 0, "colour"],
    ]);
  });

  it("refuses a newer version alone, whatever its fields", () => {
    const error = refusal(() => parse(schema, { version: 2, novelty: 1 }));
    expect([error.code, error.faults.length]).toEqual(["unsupported", 1]);
  });

  it("keeps any id, and reads a number as its text", () => {
    const stock = JSON.parse('{"__proto__":3,"7":4}');
    const depots = ["__proto__", 7, "constructor"].map((name) => ({ id: name, capacity: 1 }));
    const file = parse(schema, { ...good, depots, stock });
    const ids = new Checks().ids(file.depots, ["depots"], "depot");
    expect(ids.align(file.stock, ["stock"], 0)).toEqual([3, 4, 0]);
  });

  it("leaves the schema fit for JSON Schema", () => {
    expect(z.toJSONSchema(schema, { io: "input" }).properties?.stock).toMatchObject({
      type: "object",
    });
  });
});

describe("Checks", () => {
  it("gathers faults across fields", () => {
    const checks = new Checks();
    const ids = checks.ids([{ id: "Hamburg" }, { id: "Kiel" }, { id: "Kiel" }], ["sites"], "site");
    expect(ids.find("Kiel", ["to"])).toBe(1);
    expect(ids.find("hamburg ", ["to"])).toBe(-1);
    ids.align({ Kiel: 1 }, ["stock"]);
    expect(checks.perPeriod([1, 2], 3, ["rate"])).toHaveLength(3);
    expect(refusal(() => checks.finish()).message.split("\n")).toEqual([
      'sites[2].id: "Kiel" is already the id of sites[1]. Give each site its own.',
      'to: no site is called "hamburg ". Did you mean "Hamburg"?',
      'stock: has no value for the site "Hamburg". Add one.',
      "rate: has 2 values, but needs 3. Give one for each period, or a single number for all.",
    ]);
  });

  it.each([
    [[0.1, 0.2, 0.7], 0, 0],
    [[0.3333, 0.3333, 0.3333], 1, 0],
    [[0.33, 0.33, 0.33], 0, 1],
    [[], 0, 1],
  ])("judges the probabilities %j", (values, warnings, faults) => {
    const checks = new Checks();
    const sum = checks.probabilities(values, ["p"]).reduce((a, b) => a + b, 0);
    expect([checks.warnings.length, checks.faults.length]).toEqual([warnings, faults]);
    expect(Math.abs(sum - 1) < 1e-12).toBe(faults === 0);
  });
});

it("lists the choices where none is near", () => {
  expect(suggest("x", ["a", "b"])).toBe('Use "a" or "b".');
});
