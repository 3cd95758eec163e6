import { sum, sumOf } from "@haulwise/core";
import {
  toWholeUnits,
  visitPatterns,
  type Pattern,
  type WholeUnits,
} from "@haulwise/cutting-stock";
import type { ColumnWithEntries, LinearModel } from "@haulwise/lp";
import { spotCostOf, type Duty, type Scenario, type Terms } from "../fleet.js";
import { tripCharges } from "../roster.js";

/** A duty that the master may give to any number of assets: regular ones, or those of a class. */
export type Option = Omit<Duty, "assets">;

export function keyOf({ items, counts, spotClass }: Option): string {
  return `${spotClass}:${items.join()}×${counts.join()}`;
}

/**
 * One scenario with charges by trip, for a given fleet, as a covering problem over duties. Its rows
 * are the requests, then the four below, then one for each spot class.
 */
export class OutsourcingMaster {
  /** The row that limits the regular assets. */
  readonly fleetRow: number;
  private readonly spotRow: number;
  private readonly fewestRow: number;
  private readonly deployedRow: number;
  private readonly units: WholeUnits;
  private readonly trips: number[];

  constructor(
    private readonly scenario: Scenario,
    private readonly terms: Terms,
    private readonly regular: number,
    private readonly fewest: number,
  ) {
    const { requests } = scenario;
    [this.fleetRow, this.spotRow, this.fewestRow, this.deployedRow] = [0, 1, 2, 3].map(
      (k) => requests.length + k,
    );
    this.trips = requests.map(({ trips }) => trips);
    this.units = toWholeUnits(
      terms.periodLength,
      requests.map(({ duration }) => duration),
    );
  }

  /** The model over some options, whose columns follow one for each deployment cost. */
  model(options: readonly Option[], integer: boolean): LinearModel {
    const { deploymentCosts, spotClasses } = this.terms;
    const limits = [
      ...this.trips.map((trips) => [trips, Infinity]),
      [-Infinity, this.regular + (this.scenario.owned ?? 0)],
      [-Infinity, Math.min(this.scenario.spotAvailable, sum(this.trips))],
      [this.fewest, Infinity],
      [-Infinity, 0],
      ...spotClasses.map(({ count }) => [-Infinity, count]),
    ];
    const model: LinearModel = {
      sense: "min",
      offset: 0,
      columns: [],
      rows: limits.map(([lower, upper]) => ({ lower, upper, columns: [], values: [] })),
    };
    const deployments = deploymentCosts.map((cost, k) => {
      const upper = k === deploymentCosts.length - 1 ? Infinity : 1;
      return { cost, lower: 0, upper, integer, rows: [this.deployedRow], values: [-1] };
    });
    const duties = options.map((option) => ({ ...this.column(option), integer }));
    for (const { rows, values, ...column } of [...deployments, ...duties]) {
      const j = model.columns.push(column) - 1;
      rows.forEach((row, k) => {
        model.rows[row].columns.push(j);
        model.rows[row].values.push(values[k]);
      });
    }
    return model;
  }

  column(option: Option): ColumnWithEntries {
    const { items, counts, spotClass } = option;
    const { scenario, terms } = this;
    const side = this.sideRows(spotClass);
    const cost =
      spotClass === undefined
        ? 0
        : spotCostOf(scenario, terms) + tripCharges(option, spotClass, scenario, terms);
    const values = [...counts, ...side.map(() => 1)];
    return { cost, lower: 0, upper: Infinity, rows: [...items, ...side], values };
  }

  /**
   * For regular assets and then each class, visits the options whose reduced cost is below a limit.
   * `visit` returns the new limit for that kind. False if a search gave up.
   */
  visitOptions(
    duals: Float64Array,
    limit: number,
    visit: (option: Option, reducedCost: number) => number,
  ): boolean {
    const { spotClasses } = this.terms;
    const spotCost = spotCostOf(this.scenario, this.terms);
    const searches = [undefined, ...spotClasses.keys()].map((spotClass) => {
      const prices = spotClass === undefined ? null : spotClasses[spotClass].tripCosts;
      const values = this.scenario.requests.map(
        ({ customer }, r) => duals[r] - (prices?.[customer] ?? 0),
      );
      const fixed = (prices ? spotCost : 0) - sumOf(this.sideRows(spotClass), (row) => duals[row]);
      const offer = { demands: this.trips, values, least: fixed - limit };
      return visitPatterns(
        this.units,
        offer,
        (pattern, worth) => fixed - visit({ ...pattern, spotClass }, fixed - worth),
      );
    });
    return searches.every(Boolean);
  }

  /** Whether an asset has time for one more trip that is asked for. */
  hasRoom({ items, counts }: Pattern): boolean {
    const { capacity, sizes, roundedUp } = this.units;
    const safe = roundedUp ?? sizes;
    const room = capacity - sumOf(items, (r, k) => safe[r] * counts[k]);
    return safe.some((size, r) => size <= room && (counts[items.indexOf(r)] ?? 0) < this.trips[r]);
  }

  /** The duties of a whole-number solution, without the trips beyond those asked for. */
  dutiesOf(options: readonly Option[], values: Float64Array): Duty[] | null {
    const left = [...this.trips];
    const first = this.terms.deploymentCosts.length;
    const chosen = options.map((option, j) => ({
      ...option,
      assets: Math.round(values[first + j]),
    }));
    // Regular assets go first, so that spare trips come off the bill.
    chosen.sort((a, b) => (a.spotClass ?? -1) - (b.spotClass ?? -1));
    const duties: Duty[] = [];
    for (const { items: all, counts: most, spotClass, assets: given } of chosen) {
      for (let spare = given; spare > 0;) {
        const items = all.filter((r) => left[r] > 0);
        if (items.length === 0) break;
        const counts = items.map((r) => Math.min(left[r], most[all.indexOf(r)]));
        const assets = Math.min(spare, ...items.map((r, k) => Math.floor(left[r] / counts[k])));
        items.forEach((r, k) => (left[r] -= assets * counts[k]));
        duties.push({ assets, items, counts, spotClass });
        spare -= assets;
      }
    }
    return left.some(Boolean) ? null : duties;
  }

  private sideRows(spotClass: number | undefined): number[] {
    const own =
      spotClass === undefined ? [this.fleetRow] : [this.spotRow, this.deployedRow + 1 + spotClass];
    return [...own, this.fewestRow, this.deployedRow];
  }
}
