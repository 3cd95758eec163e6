import { InputError } from "@haulwise/core";
import { findModelFaults } from "@haulwise/lp";
import { validateProgram } from "@haulwise/multistage";
import { createStream } from "@haulwise/scenarios";
import { expect, it } from "vitest";
import { readMps, readMspFormat, readSmps, readStochOptFormat } from "../src/index.js";
import { fixture } from "./helpers.js";

const ROUNDS = 600;
const WORDS =
  "0 -1 1e308 1e30 -inf NaN 0.5 $ * RHS RANGES COST ROOT BL SC FX N ENDATA 'MARKER' __proto__ constructor \0".split(
    " ",
  );
const VALUES = [null, 0, -1, 2, 1e308, "inf", "-inf", "__proto__", "", [], {}, [[]], true];

function mutateText(text, pick) {
  const lines = text.split("\n");
  const [at, other] = [pick([...lines.keys()]), pick([...lines.keys()])];
  const fields = lines[at].split(/( +)/);
  const field = 2 * pick([...Array((fields.length + 1) / 2).keys()]);
  const cut = pick([...Array(lines[at].length + 1).keys()]);
  pick([
    () => lines.splice(at, 1),
    () => lines.splice(at, 0, lines[other]),
    () => ([lines[at], lines[other]] = [lines[other], lines[at]]),
    () => (lines[at] = lines[at].slice(0, cut)),
    () => (lines[at] = lines[at].slice(cut)),
    () => (lines[at] = fields.with(field, pick(WORDS)).join("")),
    () => (lines[at] = fields.with(field, pick(text.split(/\s+/))).join("")),
  ])();
  return lines.join("\n");
}

/** Changes one value and keeps the syntax, so that the mutation gets past the JSON parser. */
function mutateData(text, pick) {
  const data = JSON.parse(text);
  const places = [];
  const collect = (holder) => {
    for (const [key, value] of Object.entries(holder)) {
      places.push([holder, key]);
      if (value && typeof value === "object") collect(value);
    }
  };
  collect(data);
  if (places.length === 0) return text;
  const [holder, key] = pick(places);
  const alike = places.map(([h, k]) => h[k]).filter((value) => typeof value === typeof holder[key]);
  holder[key] = structuredClone(pick([undefined, pick(VALUES), pick(alike), pick(alike)]));
  return JSON.stringify(data);
}

const smps = (stoch) => ({ core: "depot.cor", time: "depot.tim", stoch });

it.each([
  ["MPS", { only: "blend.mps" }, ({ only }) => readMps(only)],
  ["SMPS with blocks", smps("depot.sto"), readSmps],
  ["SMPS with scenarios", smps("depot-tree.sto"), readSmps],
  ["StochOptFormat", { only: "kiosk.sof.json" }, ({ only }) => readStochOptFormat(only)],
  ["StochOptFormat 0.1", { only: "kiosk-0.1.sof.json" }, ({ only }) => readStochOptFormat(only)],
  ["MSPFormat", { problem: "silo.problem.json", lattice: "silo.lattice.json" }, readMspFormat],
])("gives a valid model or a typed error for any mutation of %s", async (format, names, read) => {
  const stream = createStream(1, format);
  const pick = (items) => items[Math.floor(stream.next() * items.length)];
  const originals = Object.entries(names).map(([part, name]) => [part, fixture(name)]);
  let accepted = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const files = Object.fromEntries(originals);
    const part = pick(Object.keys(files));
    const mutate = names[part].endsWith(".json") && round % 8 > 0 ? mutateData : mutateText;
    for (let count = pick([1, 1, 2, 4]); count > 0; count--)
      files[part] = mutate(files[part], pick);
    const found = await read(files).catch((error) => error);
    if (found instanceof InputError) {
      if (mutate === mutateText && !names[part].endsWith(".json"))
        expect(found.message).toMatch(/line \d+/);
      continue;
    }
    expect(found, files[part]).not.toBeInstanceOf(Error);
    if (found.model) expect(findModelFaults(found.model)).toEqual([]);
    else expect(() => validateProgram(found.program), files[part]).not.toThrow();
    accepted++;
  }
  expect(accepted).toBeGreaterThan(ROUNDS / 50);
  expect(accepted).toBeLessThan(ROUNDS);
});
