import { expect, it } from "vitest";
import { createSolver } from "../src/index.js";
import { editBoth, expectRight } from "./conformance.js";
import { generator } from "./random-models.js";

const HUBS = 6;
const FREE = { lower: -Infinity, upper: Infinity };

/** Many rival lanes between a few hubs, of which a solution uses a handful. */
function wideModel(seed) {
  const random = generator(seed);
  const sign = seed % 2 ? 1 : -1;
  const rows = Array.from({ length: HUBS }, () => ({
    lower: 0,
    upper: 0,
    columns: [],
    values: [],
  }));
  const columns = Array.from({ length: 160 }, (_, j) => {
    const from = random.whole(0, HUBS - 1);
    const to = (from + random.whole(1, HUBS - 1)) % HUBS;
    [from, to].forEach((hub, end) => {
      rows[hub].columns.push(j);
      rows[hub].values.push(end ? -1 : 1);
    });
    return { cost: sign * random.whole(1, 40), lower: 0, upper: j % 3 || seed % 5 ? 2 : Infinity };
  });
  const model = { sense: sign > 0 ? "min" : "max", offset: 3, columns, rows };
  return { model, random, point: columns.map(() => 0) };
}

function moveSupplies(loaded, model, random, most) {
  for (let hub = 0; hub < Math.min(HUBS, model.rows.length); hub++) {
    const supply = random.whole(-most, most);
    const row = Object.assign(model.rows[hub], hub ? { lower: supply, upper: supply } : FREE);
    loaded.setRowBounds(hub, row.lower, row.upper);
  }
}

it.each([false, true])("a wide model's answers are the whole model's, SIMD %s", async (simd) => {
  const solver = await createSolver("simplex", { simd });
  const statuses = new Set();
  let narrowSolves = 0;
  for (let seed = 1; seed <= 30; seed++) {
    const { model, random, point } = wideModel(seed);
    const loaded = solver.load(model);
    for (let step = 0; step < 12; step++) {
      moveSupplies(loaded, model, random, step < 5 ? 1 : step < 11 ? 5 : 90);
      // An edit soon brings most columns back, so each model gets only a few.
      if (step > 5) editBoth(loaded, model, point, random);
      const solution = loaded.solve();
      expectRight(model, solution);
      statuses.add(solution.status);
      if (loaded.active.length < model.columns.length / 2) narrowSolves++;
    }
  }
  expect(statuses).toEqual(new Set(["optimal", "infeasible", "unbounded"]));
  expect(narrowSolves).toBeGreaterThan(80);
  expect(solver.statistics).toMatchObject({ solves: 30 * 12, handedToHighs: 0 });
});

async function sifted() {
  const { model, random } = wideModel(1);
  const loaded = (await createSolver("simplex")).load(model);
  moveSupplies(loaded, model, random, 5);
  for (let solves = 0; solves < 6; solves++) loaded.solve();
  const idle = [...model.columns.keys()].filter((j) => !loaded.active.includes(j));
  return { model, loaded, idle };
}

it("a lazy row may name columns that were set aside", async () => {
  const { model, loaded, idle } = await sifted();
  const separate = (valueOf) => {
    const wanted = idle.slice(0, 30).find((column) => valueOf(column) < 0.5);
    if (wanted === undefined) return false;
    model.rows.push({ lower: 1, upper: Infinity, columns: [wanted], values: [1] });
    loaded.addRow(model.rows.at(-1));
    return true;
  };
  expectRight(model, loaded.solve({ separate }));
  expect(model.rows.length).toBeGreaterThan(20);
});

it("an integer column brings every column back", async () => {
  const { model, loaded } = await sifted();
  const column = { cost: -30, lower: 0, upper: 9, integer: true };
  model.rows[1].columns.push(model.columns.push(column) - 1);
  model.rows[1].values.push(7.5);
  loaded.addColumn({ ...column, rows: [1], values: [7.5] });
  const reference = (await createSolver("highs")).load(model);
  expect(loaded.solve().objective).toBeCloseTo(reference.solve().objective, 6);
  expect(loaded.active).toHaveLength(model.columns.length);
  reference.dispose();
});
