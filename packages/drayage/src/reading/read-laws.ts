import { quote } from "@haulwise/core";
import { createProcess, hasSeries, type Uncertainty } from "@haulwise/scenarios";
import type { Drayage } from "../instance.js";
import { lanesBySource, randomRatesOf, type Context } from "./read-outcomes.js";

function checkForLaws({ file, names, checks }: Context): void {
  file.entries.forEach(({ capacity, overflowCost }, position) => {
    if (capacity === undefined || overflowCost !== undefined) return;
    const message =
      "needs an overflowCost: a law can bring more than any outcome in training did. Add one.";
    checks.fault(["entries", position, "capacity"], message);
  });
  file.sources.forEach(({ id }, position) => {
    if (names.entries.indexOf(id) < 0 && names.exits.indexOf(id) < 0) return;
    const message = `${quote(id)} is also a hub, so its series could be for either. Rename one.`;
    checks.fault(["sources", position, "id"], message);
  });
}

/** Laws by series. Every hub needs one. A source's or a lane's rate is random if it has one. */
export function readLaws(
  model: Uncertainty,
  context: Context,
): Pick<Drayage, "randomRates" | "uncertainty"> {
  const { file, names, lanes, checks } = context;
  checkForLaws(context);
  // Repeated ids would only add faults that mislead.
  checks.finish();
  const randomRates = lanesBySource(lanes, file.sources.length).flatMap((group, position) => {
    const source = file.sources[position];
    const rates = randomRatesOf(source, group, hasSeries(model, source.id));
    return rates.filter(({ name }) => hasSeries(model, name));
  });
  const series = [...names.entries.all, ...names.exits.all, ...randomRates.map(({ name }) => name)];
  const options = { periods: file.periods, series, nonNegative: true, at: ["uncertainty"] };
  const laws = createProcess(model, options);
  checks.warnings.push(...laws.warnings);
  return { randomRates, uncertainty: { kind: "laws", process: laws } };
}
