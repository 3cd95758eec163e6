import { InputError } from "@haulwise/core";
import {
  closingStock,
  dispatcherOf,
  isExit,
  loadDpPolicy,
  ratesOf,
  wholeMoves,
  withCapacities,
} from "@haulwise/drayage";
import type { Dispatcher, Drayage, Formulation, SavedDpPolicy, Situation } from "@haulwise/drayage";
import { rollingHorizonPolicy } from "@haulwise/policies";
import type { SavedPolicy } from "@haulwise/sddp";
import type { Decider, Moves, Today, Trained } from "../../decider.js";
import { amount } from "../../words.js";
import { inOrder, type DrayagePlan } from "./plan.js";
import { stagesOf } from "./staging.js";
import { fields, memoryKeys, stockKeys, valueKeys } from "./state-table.js";

interface Revived {
  /** Its instance holds the capacities that were reserved. */
  formulation: Formulation;
  dispatcher: Dispatcher;
  dispose?(): void;
}

async function revive(file: Drayage, trained: Trained<DrayagePlan>): Promise<Revived> {
  const { method, settings, plan, policy: saved } = trained;
  const instance = withCapacities(file, inOrder(file, plan.capacities));
  const stages =
    method === "lbfgsb"
      ? stagesOf(instance, { seed: settings.seed }, { capacityAsState: true })
      : stagesOf(file, settings);
  const formulation = { ...stages, instance };
  if (method === "dp")
    return { formulation, dispatcher: loadDpPolicy(formulation, saved as SavedDpPolicy) };
  const policy =
    method === "myopic" || method === "rolling-horizon"
      ? await rollingHorizonPolicy(stages.program, {
          horizon: method === "myopic" ? 1 : settings.lookahead,
        })
      : await (await import("@haulwise/sddp")).loadPolicy(stages.program, saved as SavedPolicy);
  const dispatcher = dispatcherOf(formulation, policy);
  return { formulation, dispatcher, dispose: () => policy.dispose() };
}

function movesInWords(
  instance: Drayage,
  situation: Situation,
  moves: number[],
): Pick<Moves, "words" | "moves"> {
  const { hubs, sources, lanes } = instance;
  const rates = ratesOf(instance, situation.period, situation.values);
  const used = lanes.flatMap((lane, l) =>
    moves[l] > 0 ? { ...lane, count: moves[l], rate: rates[l] } : [],
  );
  const total = (of: (move: (typeof used)[number]) => number): number =>
    used.reduce((sum, move) => sum + of(move), 0);
  const moved = total(({ count }) => count);
  const spot = total(({ count, source }) => (sources[source].kind === "spot" ? count : 0));
  const sentence =
    moved === 0
      ? "Move nothing this period."
      : `Move ${amount(moved)} ${moved === 1 ? "container" : "containers"} ` +
        `for ${amount(total(({ count, rate }) => count * rate))}: ` +
        `${amount(moved - spot)} on contract and ${amount(spot)} on the spot market.`;
  return {
    words: [sentence],
    moves: {
      name: "moves",
      columns: ["Source", "From", "To", "Containers", "Rate"],
      rows: used.map(({ source, from, to, count, rate }) => [
        sources[source].id,
        hubs[from].id,
        hubs[to].id,
        count,
        rate,
      ]),
    },
  };
}

async function decide(file: Drayage, today: Today, trained: Trained<DrayagePlan>): Promise<Moves> {
  const { hubs, uncertainty } = file;
  const period = today.period - 1;
  const [stock, values, before] = [stockKeys, valueKeys, memoryKeys].map((keys) =>
    keys(file).map((key) => today.value(key)),
  );
  const laws = uncertainty.kind === "laws" ? uncertainty.process : null;
  const memory = laws?.advance(period, before.length > 0 ? before : laws.start, values) ?? [];
  // An exit that is already overfull can take nothing, which is also so of one that is just full.
  const state = stock.map((level, h) => (isExit(hubs[h]) ? Math.min(level, hubs[h].limit) : level));
  const overfull = hubs.filter((_, h) => state[h] < stock[h]);

  const { formulation, dispatcher, dispose } = await revive(file, trained);
  const { instance } = formulation;
  const situation = { period, stock, values };
  let best: readonly number[] | null;
  try {
    best = dispatcher.decide({ node: formulation.nodeAt(period, memory), state, values });
  } finally {
    dispose?.();
  }
  const moves = best && wholeMoves(instance, situation, best);
  if (!moves) {
    throw new InputError(
      "no moves keep every entry within its capacity, now and in every outcome to come. " +
        "Check the stocks and inflows, or give the entries an overflowCost and solve again.",
    );
  }
  const closing = closingStock(instance, stock, values, moves);
  return {
    ...movesInWords(instance, situation, moves),
    next: [
      ...stockKeys(file).map((key, h) => ({ ...key, value: closing[h] })),
      ...memoryKeys(file).map((key, k) => ({ ...key, value: memory[k] })),
    ],
    warnings: overfull.map(
      ({ id, limit }) =>
        `${id} holds more than its capacity of ${amount(limit)}, so nothing is sent there.`,
    ),
  };
}

export const decider: Decider<Drayage, DrayagePlan> = {
  periods: ({ periods }) => periods,
  fields,
  decide,
};
