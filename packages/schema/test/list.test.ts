import { expect, it } from "vitest";
import { listWith } from "../src/index.js";

it("lists items up to a limit, and counts the rest", () => {
  expect(listWith("and", ["a", "b", "c"], 3)).toBe("a, b and c");
  expect(listWith("and", ["a", "b", "c", "d", "e"], 3)).toBe("a, b, c and 2 more");
});
