import { InputError, sumOf } from "@haulwise/core";
import type { Cut, Grid } from "@haulwise/cuts";
import type { Program, Subproblem } from "@haulwise/multistage";
import type { Design } from "./prepare/prepare.js";

/** A trained policy as JSON data. `loadPolicy` revives it, and `resume` trains it further. */
export interface SavedPolicy {
  kind: "sddp";
  /** 2 where the `design` restates the program, which a reader of version 1 would overlook. */
  version: 1 | 2;
  /** A hash of the program's numbers: cuts are valid for that program alone. */
  program: string;
  /** The risk measure that the cuts were made under. */
  risk: string;
  design: Design;
  iterations: number;
  bound: number | null;
  firstStage: number[] | null;
  /** By node, for the program as a minimisation, in the terms of the `design`. */
  cuts: Cut[][];
}

/** Two FNV-1a hashes over all of a program but its names. */
export function fingerprint(program: Program): string {
  // Single precision forgives the last bits, in which platforms' logarithms and powers differ.
  const single = new Float32Array(1);
  const word = new Int32Array(single.buffer);
  let [first, second] = [0x811c9dc5, 0x1b873593];
  const mix = (...numbers: (number | null)[]): void => {
    for (const number of numbers) {
      single[0] = number === null ? -1 : number + 0;
      first = Math.imul(first ^ word[0], 0x01000193);
      second = Math.imul(second ^ (first >>> 13), 0x85ebca6b);
    }
  };
  const mixAll = (numbers: readonly (number | null)[]): void => numbers.forEach((x) => mix(x));
  const seen = new Map<Subproblem, [number, number]>();
  const hashOf = ({ model, incoming, outgoing, effects }: Subproblem): [number, number] => {
    [first, second] = [0x811c9dc5, 0x1b873593];
    mixAll([model.offset, ...incoming, ...outgoing]);
    for (const { cost, lower, upper, integer } of model.columns)
      mix(cost, lower, upper, integer ? 1 : 0);
    for (const { lower, upper, columns, values } of model.rows)
      mixAll([lower, upper, ...columns, ...values]);
    for (const effect of effects) {
      const place = [
        "row" in effect ? effect.row : null,
        "column" in effect ? effect.column : null,
      ];
      const kind = effect.target.length * effect.target.charCodeAt(effect.target.length - 3);
      mix(kind, effect.parameter, effect.weight, ...place);
    }
    return [first, second];
  };
  for (const { subproblem } of program.nodes)
    if (!seen.has(subproblem)) seen.set(subproblem, hashOf(subproblem));
  [first, second] = [0x811c9dc5, program.sense === "min" ? 1 : 2];
  mixAll(program.states.map(({ initial }) => initial));
  for (const { to, probability } of program.roots) mix(to, probability);
  for (const { subproblem, outcomes, edges } of program.nodes) {
    for (const hash of seen.get(subproblem) ?? []) mix(hash >>> 16, hash & 0xffff);
    for (const { probability, values } of outcomes) mixAll([probability, ...values]);
    for (const { to, probability } of edges) mix(to, probability);
  }
  return [first, second].map((hash) => (hash >>> 0).toString(16).padStart(8, "0")).join("");
}

/** Whether a saved policy was trained on this very program, as `loadPolicy` requires. */
export function wasTrainedOn(program: Program, saved: SavedPolicy): boolean {
  return saved?.program === fingerprint(program);
}

export function checkSavedPolicy(program: Program, saved: SavedPolicy): void {
  const refuse = (message: string): never => {
    throw new InputError({ place: "policy", message });
  };
  if (saved?.kind !== "sddp") refuse("is not one that SDDP saved.");
  if (saved.version !== 1 && saved.version !== 2) {
    const message = `has version ${saved.version}, and this release reads 1 and 2. Upgrade Haulwise.`;
    throw new InputError({ place: "policy", message }, { code: "unsupported" });
  }
  if (!wasTrainedOn(program, saved)) refuse("was trained on another program. Train it again.");
  const isNumbers = (list: unknown, length?: number): boolean =>
    Array.isArray(list) && list.length === (length ?? list.length) && list.every(Number.isFinite);
  const digits = saved.design?.digits ?? [];
  const areDigits =
    Array.isArray(digits) &&
    digits.every(
      (each) =>
        program.states[each?.state] && isNumbers([each.lowest, each.count]) && each.count <= 64,
    );
  const width = areDigits
    ? digits.reduce((sum, { count }) => sum + count, program.states.length)
    : NaN;
  const grids = saved.design?.grids ?? [];
  const isGrid = (grid: Grid): boolean =>
    !!program.states[grid?.state] &&
    (grid.backlog === null || !!program.states[grid.backlog]) &&
    isNumbers(grid.knots) &&
    grid.knots.length > 0 &&
    grid.knots.every((knot, k) => !(knot <= grid.knots[k - 1])) &&
    program.nodes.every(
      ({ subproblem, edges }) => !edges[0] || subproblem.outgoing[grid.state] !== null,
    );
  const areGrids = Array.isArray(grids) && grids.every(isGrid);
  const knots = areGrids ? sumOf(grids, (grid) => grid.knots.length) : NaN;
  const isCut = (cut: Cut): boolean =>
    isNumbers([cut?.group, cut?.intercept]) &&
    isNumbers(cut.slopes, width) &&
    (cut.hinges === undefined || isNumbers(cut.hinges, knots));
  const { cost = 1, quantity = 1 } = saved.design?.units ?? {};
  const sound =
    areDigits &&
    areGrids &&
    [cost, quantity].every((unit) => Number.isInteger(Math.log2(unit))) &&
    typeof saved.design?.lifted === "boolean" &&
    Number.isInteger(saved.iterations) &&
    (saved.firstStage === null || isNumbers(saved.firstStage)) &&
    Array.isArray(saved.cuts) &&
    saved.cuts.length <= program.nodes.length + 1 &&
    saved.cuts.every((cuts) => Array.isArray(cuts) && cuts.every(isCut));
  if (!sound) refuse("is damaged. Restore it from a copy, or train it again.");
}
