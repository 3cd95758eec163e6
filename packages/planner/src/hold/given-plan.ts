import { InputError, quote, type Fault } from "@haulwise/core";
import { amount as inWords } from "@haulwise/figures";
import type { Amount, Holder, PlanEntry, PlanItem, Problem } from "@haulwise/model-kit";
import { parse, suggest } from "@haulwise/schema";
import { fold } from "../fold.js";
import { loadModel } from "../models.js";

/** A plan that was read and checked against an instance. */
export interface GivenPlan {
  kind: "given-plan";
  entries: PlanEntry[];
  /** What was left out or assumed in reading it. */
  notes: string[];
}

/** An item's amount as a user gave it: for one period, as a total over all, or as it stands. */
export interface GivenRow extends PlanEntry {
  period?: number;
  total?: boolean;
  place?: string;
}

// Each suggestion scans every item.
const SUGGESTIONS = 20;
// Tables show amounts to two decimals.
const SHOWN_ROUNDING = 0.005;

export const totalOf = (amount: Amount): number => [amount].flat().reduce((a, b) => a + b, 0);

/** The model's holder, or an `InputError` if its plans cannot be held. */
export async function holderOf({ model }: Problem): Promise<Holder> {
  const { holder } = await loadModel(model);
  if (holder) return holder;
  throw new InputError(`${model} has no plan that is made once and can be held.`, {
    code: "unsupported",
  });
}

/** Finds an item by its id. Case and spacing count only where two ids differ in nothing else. */
export function finderOf(items: readonly PlanItem[]): (id: string) => PlanItem | undefined {
  // A spreadsheet saves the id 007 as 7.
  const looseKey = (id: string): string => fold(id).replace(/^0+(?=\d+$)/, "");
  const exact = new Map(items.map((item) => [item.id, item]));
  const loose = new Map<string, PlanItem | undefined>();
  for (const item of items) {
    const key = looseKey(item.id);
    loose.set(key, loose.has(key) ? undefined : item);
  }
  return (id) => exact.get(id) ?? loose.get(looseKey(id));
}

/** Why an item cannot have this amount, or null if it can. */
export function amountFault({ id, shape, signed }: PlanItem, amount: Amount): string | null {
  if (Array.isArray(amount) && amount.length !== shape?.length) {
    return `${quote(id)} has ${amount.length} amounts, but needs ${shape?.length ?? "one number"}.`;
  }
  const wrong = [amount].flat().find((one) => !Number.isFinite(one) || (one < 0 && !signed));
  return wrong === undefined ? null : `${quote(id)} must have 0 or more, not ${wrong}.`;
}

/** A total over all periods, in the proportions of a shape. */
function spread(total: number, shape: readonly number[]): number[] {
  const size = totalOf([...shape]);
  if (Math.abs(size - total) <= SHOWN_ROUNDING * shape.length) return [...shape];
  return shape.map((part) => (size > 0 ? (total * part) / size : total / shape.length));
}

function amountOf(item: PlanItem, rows: Map<number | string, GivenRow>, notes: string[]): Amount {
  const { id, shape } = item;
  const total = rows.get("total")?.amount as number | undefined;
  if (!shape || rows.has("all")) return (rows.get("all") ?? rows.get("total"))!.amount;
  if (total !== undefined && rows.size === 1) {
    const amounts = spread(total, shape);
    if (total > 0 && amounts.some((one, k) => one !== shape[k])) {
      notes.push(
        `${quote(id)} has only a total, so its ${inWords(total)} are spread over the periods.`,
      );
    }
    return amounts;
  }
  const amounts = shape.map((_, k) => (rows.get(k + 1)?.amount as number | undefined) ?? 0);
  if (Math.abs((total ?? NaN) - totalOf(amounts)) > SHOWN_ROUNDING * shape.length) {
    notes.push(
      `${quote(id)} has a total of ${inWords(total!)}, but its periods add up to ${inWords(totalOf(amounts))}. The periods are used.`,
    );
  }
  return amounts;
}

/** Checks rows against the items, and reports all their faults at once. */
export function planOfRows(noun: string, items: PlanItem[], rows: readonly GivenRow[]): GivenPlan {
  const find = finderOf(items);
  const faults: Fault[] = [];
  const byItem = new Map<PlanItem, Map<number | string, GivenRow>>();
  for (const row of rows) {
    const { id, amount, period, place } = row;
    const fault = (message: string): unknown => faults.push({ place, message });
    const item = find(id);
    if (!item) {
      if ([amount].flat().every((one) => one === 0)) continue;
      const mend =
        faults.length < SUGGESTIONS
          ? suggest(
              id,
              items.map((one) => one.id),
            )
          : "";
      fault(`the instance has no ${noun} called ${quote(id)}. ${mend}`.trim());
      continue;
    }
    const known = byItem.get(item) ?? new Map<number | string, GivenRow>();
    const key = period ?? (row.total ? "total" : "all");
    const wrong = amountFault(item, amount);
    if (wrong) fault(wrong);
    else if (period !== undefined && item.shape?.[period - 1] === undefined) {
      fault(`the period must be a whole number from 1 to ${item.shape?.length}, not ${period}.`);
    } else if (known.has(key)) fault(`${quote(id)} is given twice. Keep one.`);
    byItem.set(item, known.set(key, row));
  }
  if (faults.length > 0) throw new InputError(faults);
  const notes: string[] = [];
  const entries = [...byItem].map(([item, its]) => ({
    id: item.id,
    amount: amountOf(item, its, notes),
  }));
  return { kind: "given-plan", entries, notes };
}

/** A plan from data: what `readPlan` gave, a result or a saved policy, or the `plan` of one. */
export async function planFrom(problem: Problem, data: unknown): Promise<GivenPlan> {
  const holder = await holderOf(problem);
  const check = (rows: GivenRow[]): GivenPlan =>
    planOfRows(holder.noun, holder.items(problem.instance), rows);
  const { kind, model = problem.model, plan } = (data ?? {}) as Record<string, unknown>;
  if (kind === "given-plan") return check((data as GivenPlan).entries);
  if (model !== problem.model) {
    throw new InputError(`this is a plan for ${quote(String(model))}, not for ${problem.model}.`);
  }
  if (plan === null) throw new InputError("that run ended without a plan.");
  return check(plan ? parse(holder.entries, plan, ["plan"]) : parse(holder.entries, data));
}
