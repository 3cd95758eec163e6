import { sum, type Estimate } from "@haulwise/core";
import { amount, estimateInWords, percent } from "@haulwise/figures";
import type { Capacities, Drayage } from "../instance.js";
import { termsBroken } from "../terms.js";

/** Containers a period, by source id. */
export type CapacitiesById = Record<string, number[]>;

/** Chosen capacities beside the alternatives. A figure is null where there was no time or no plan. */
export interface Assessment {
  /** The file's own capacities, their expected cost, and what the chosen ones save over them. */
  own: { capacities: CapacitiesById; objective: number | null; saving: Estimate | null };
  /** The nearest whole capacities, and what they cost beyond the chosen ones. */
  whole: { capacities: CapacitiesById; extraCost: Estimate | null };
  /** The mean cost beyond each scenario's own best capacities, both with the scenario known. */
  regret: Estimate | null;
}

export interface DrayagePlan extends Partial<Assessment> {
  capacities: CapacitiesById;
  /** What was chosen for each initial stock that the file left free. */
  initialStock?: Record<string, number>;
}

export function byId({ sources }: Drayage, capacities: Capacities): CapacitiesById {
  return Object.fromEntries(sources.map(({ id }, source) => [id, capacities[source]]));
}

export function inOrder({ sources }: Drayage, capacities: CapacitiesById): Capacities {
  const given = new Map(Object.entries(capacities));
  return sources.map(({ id, capacity }) => given.get(id) ?? capacity);
}

/** The plan of an instance that holds the capacities to operate. */
export function planOf(instance: Drayage, startingStock: readonly number[]): DrayagePlan {
  const capacities = instance.sources.map(({ capacity }) => capacity);
  const free = instance.hubs.flatMap(({ id, initialStock }, hub) =>
    initialStock === "free" ? [[id, startingStock[hub]] as const] : [],
  );
  return {
    capacities: byId(instance, capacities),
    ...(free.length > 0 && { initialStock: Object.fromEntries(free) }),
  };
}

function assessmentInWords({ capacities, own, whole, regret }: DrayagePlan): string[] {
  const lines: string[] = [];
  if (own?.saving && own.objective) {
    const { mean, halfWidth } = own.saving;
    const size = `${estimateInWords({ mean: Math.abs(mean), halfWidth })} (${percent(Math.abs(mean) / own.objective)})`;
    const verb = mean >= 0 ? `saves ${size} over` : `costs ${size} more than`;
    lines.push(`That ${verb} the file's own capacities, which cost ${amount(own.objective)}.`);
  }
  const fractional = Object.values(capacities).some((row) => !row.every(Number.isInteger));
  if (fractional && whole?.extraCost) {
    lines.push(
      `Rounding to whole containers changes the cost by ${estimateInWords(whole.extraCost)}.`,
    );
  }
  if (regret) {
    lines.push(
      `The best capacities for each future, were it known, would save ${estimateInWords(regret)} more.`,
    );
  }
  return lines;
}

export function describe(instance: Drayage, plan: DrayagePlan, total?: string): string[] {
  const { sources, periods } = instance;
  const capacities = inOrder(instance, plan.capacities);
  const held = sources.flatMap(({ kind }, source) =>
    kind === "contract" ? sum(capacities[source]) : [],
  );
  const taken = held.filter((total) => total > 0).length;
  const volume = `${amount(Number((sum(held) / periods).toFixed(1)))} containers a period on average`;
  const price = total ? `, for an expected total cost of ${total}` : "";
  const contracts = `${held.length} ${held.length === 1 ? "contract" : "contracts"}`;
  const opening = plan.own
    ? `Reserve capacity on ${taken} of ${contracts}: ${volume}${price}.`
    : `Within the ${sources.every((source) => source.held) ? "given" : "file's"} capacities, choose each period's moves once its flows are seen. ` +
      `With ${contracts}, that is ${volume}${price}. ` +
      "Those capacities were taken as given: choosing them too may cost less.";
  const stocks = Object.entries(plan.initialStock ?? {}).map(([id, n]) => `${amount(n)} at ${id}`);
  const start = stocks.length > 0 ? [`Start with ${stocks.join(", ")}.`] : [];
  const breaking = (whose: string, other?: { capacities: CapacitiesById }): string[] =>
    other
      ? termsBroken(instance, inOrder(instance, other.capacities)).map(
          (rule) => `${whose} capacities break a rule. ${rule}`,
        )
      : [];
  return [
    opening,
    ...start,
    ...assessmentInWords(plan),
    ...(plan.own ? breaking("The file's", plan.own) : breaking("These", plan)),
    ...breaking("The rounded", plan.whole),
  ];
}
