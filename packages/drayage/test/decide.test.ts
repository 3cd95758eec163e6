import { expect, test } from "vitest";
import { decidePeriod, formulate, generateBids, readDrayage } from "../src/index.js";

const instance = readDrayage(generateBids({ entries: 1, exits: 1, bids: 1, spotSources: 0 }));
const [entry, exit] = instance.hubs;
exit.limit = 10;
instance.sources[0].capacity.fill(9);
const decide = (moves: number[] | null, stock: number[]) =>
  decidePeriod(
    formulate(instance),
    { memoryless: true, decide: () => moves },
    { period: 0, stock },
    [4, 3],
  );

test("a period's bookings are whole, and its stocks balance", () => {
  const { bookings, next, warnings } = decide([2.8], [1, -2]);
  expect(bookings).toMatchObject([{ from: entry.id, to: exit.id, containers: 3 }]);
  expect(next).toMatchObject({ period: 1, stock: [1 + 4 - 3, -2 + 3 - 3] });
  expect(warnings).toEqual([]);
});

test("an overfull exit is sent nothing, and is named", () => {
  const { bookings, next, warnings } = decide([2], [1, 12]);
  expect(bookings).toEqual([]);
  expect(next.stock).toEqual([5, 9]);
  expect(warnings[0].message).toContain(`${exit.id} holds more than its capacity of 10`);
});

test("a dead end is refused", () => {
  expect(() => decide(null, [0, 0])).toThrow(/no moves keep every entry/);
});
