import { expect, it } from "vitest";
import { readBpplib } from "../src/index.js";

const items = [
  { size: 6, demand: 2 },
  { size: 4, demand: 1 },
];

it.each([
  ["with demands", "2\n10\n6\t2\n4\t1\n"],
  ["without demands", "3\n10\n6\n4\n6"],
  ["as Windows saves it", "\uFEFF2 \r\n10\r\n\r\n 6 2\r\n4  1\r\n\x1a"],
  ["with carriage returns alone", "3\r10\r6\r6\r4\r"],
])("reads BPPLIB %s", async (_, text) => {
  expect(await readBpplib(text)).toEqual({ stockLength: 10, items });
});

it.each([
  ["2\n", "the file ends before the stock's length"],
  ["2.5\n10\n", "line 1: should hold the number of items"],
  ["3\n10\n6 2\n4 1\n", "line 1: announces 3 items, but 2 follow"],
  ["1\n10\n6\n4\n", "line 1: announces 1 items, but 2 follow"],
  ["2\n10\n6 2\n\n4\n", "line 5: give a demand for every size, or for none"],
  ["1\n10\n11 1\n", "line 3: this item is 11 long, but the stock is only 10"],
  ["1\n10\n0x5 1\n", 'line 3: the size "0x5" should be a number above 0'],
  ["1\n10\n5 -1\n", 'line 3: the demand "-1" should be a whole number'],
  ["1\n10\n5 1 7\n", "and nothing more"],
  ["9999999999\n10\n5\n", "which is the limit"],
])("names the fault in %j", async (text, message) => {
  await expect(readBpplib(text)).rejects.toThrow(message);
});
