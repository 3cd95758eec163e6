import type { Checks, Ids, Path } from "@haulwise/schema";
import type { Lane, Stage, Uncertainty } from "../instance.js";
import type { Names } from "./read-network.js";
import type { ParsedFile } from "./schema.js";

type Listed = Extract<ParsedFile["uncertainty"], { kind: "outcomes" }>;

/** What an uncertainty refers to. */
export interface Setting extends Names {
  stages: Stage[];
  lanes: Lane[];
  laneIds: Ids;
}

function findRandomLanes(listed: Listed, { lanes }: Setting, checks: Checks): number[] {
  const named = new Set(listed.stages.flat().flatMap((o) => Object.keys(o.spotRates ?? {})));
  return lanes.flatMap((lane, index) => {
    if (!named.has(lane.id)) return [];
    if (lane.spotRate === null) {
      checks.fault(
        ["lanes", index, "spotRate"],
        "is missing, but outcomes give this lane a rate. Add the rate that holds where they do not.",
      );
    }
    return [index];
  });
}

export function readOutcomes(listed: Listed, setting: Setting, checks: Checks): Uncertainty {
  const { stages, suppliers, customers, lanes, laneIds } = setting;
  const root = ["uncertainty", "stages"];
  const randomLanes = findRandomLanes(listed, setting, checks);
  if (listed.stages.length !== stages.length) {
    checks.fault(
      root,
      `has ${listed.stages.length} lists of outcomes, but needs ${stages.length}: one for each stage.`,
    );
    return { kind: "outcomes", randomLanes, stages: [] };
  }
  const outcomes = listed.stages.map((list, stage) => {
    const { first, length } = stages[stage];
    const expand = (value: number | number[], path: Path): number[] =>
      checks.perPeriod(value, length, path, "period of the stage");
    const flows = (ids: Ids, record: Record<string, number | number[]>, path: Path): number[][] =>
      ids.align(record, path).map((value, site) => expand(value, [...path, ids.all[site]]));
    const given = list.map(({ probability }) => probability);
    const probabilities = checks.probabilities(given, [...root, stage]);
    const all = list.map((outcome, index) => {
      const path = [...root, stage, index];
      const rates = laneIds.align<number | number[] | null>(
        outcome.spotRates,
        [...path, "spotRates"],
        null,
      );
      const series = [
        ...flows(suppliers, outcome.supply, [...path, "supply"]),
        ...flows(customers, outcome.demand, [...path, "demand"]),
        ...randomLanes.map((lane) => {
          const rate = rates[lane] ?? lanes[lane].spotRate?.slice(first, first + length) ?? 0;
          return expand(rate, [...path, "spotRates", lanes[lane].id]);
        }),
      ];
      const values = series[0].flatMap((_, k) => series.map((periods) => periods[k]));
      return { probability: probabilities[index], values };
    });
    return all.filter(({ probability }) => probability > 0);
  });
  return { kind: "outcomes", randomLanes, stages: outcomes };
}
