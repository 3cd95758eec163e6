import type { Fault } from "@haulwise/core";
import { realize, type Program } from "@haulwise/multistage";

// Doubles carry sixteen digits, and a solver's tolerances take seven of them.
const WIDEST_SPREAD = 1e9;

function spread(kind: string, numbers: number[]): string[] {
  let [smallest, largest] = [Infinity, 0];
  for (const size of numbers.map(Math.abs)) {
    if (size === 0 || size === Infinity) continue;
    [smallest, largest] = [Math.min(smallest, size), Math.max(largest, size)];
  }
  if (!(largest > WIDEST_SPREAD * smallest)) return [];
  return [`its ${kind} range from ${smallest.toPrecision(2)} to ${largest.toPrecision(2)}`];
}

/** The first node, if any, whose numbers differ so much in size that cuts may lose their accuracy. */
export function scaleWarnings({ nodes }: Program): Fault[] {
  const distinct = new Map(nodes.toReversed().map((node) => [node.subproblem, node]));
  for (const { name, subproblem, outcomes } of [...distinct.values()].reverse()) {
    const { columns, rows } = realize(subproblem, outcomes[0].values);
    const findings = [
      ...spread(
        "coefficients",
        rows.flatMap(({ values }) => values),
      ),
      ...spread(
        "costs",
        columns.map(({ cost }) => cost),
      ),
    ];
    if (findings.length === 0) continue;
    const message = `${findings.join(", and ")}. Choose units that bring them closer.`;
    return [{ place: `node "${name}"`, message }];
  }
  return [];
}
