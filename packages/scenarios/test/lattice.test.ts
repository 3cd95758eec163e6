import { describe, expect, it } from "vitest";
import {
  buildLattice,
  createDistribution,
  createProcess,
  createStream,
  type Lattice,
  type Outcome,
  reduceOutcomes,
  replicateBound,
  type Uncertainty,
} from "../src/index.js";
import stored from "./fixtures/uncertainty-v1.json";
import { column, correlation, mean, times, variance } from "./helpers.js";

const model = stored as Uncertainty;
const independent: Uncertainty = { kind: "laws", series: model.series?.slice(1), correlation: 0.6 };
const expected = (outcomes: Outcome[], of: (values: number[]) => number) =>
  outcomes.reduce((sum, { probability, values }) => sum + probability * of(values), 0);

describe("a process", () => {
  it("follows the intensity's recursion, worked by hand", () => {
    const source = createProcess(model, { periods: 4 });
    const means = [100, 82, 96.4, 81.48];
    const stream = createStream(1);
    const paths = times(6000, () => column(source.draw(stream), 0));
    means.forEach((wanted, period) => {
      expect(source.means[period][0]).toBeCloseTo(wanted, 9);
      const values = column(paths, period);
      expect(Math.abs(mean(values) - wanted)).toBeLessThan(4 * Math.sqrt(variance(values) / 6000));
    });
    expect(variance(column(paths, 0)) / 300).toBeCloseTo(1, 1);
    expect(source.advance(0, source.start, [130, 0, 0])[0]).toBeCloseTo(0.2 * 100 + 0.5 * 130, 9);
  });

  it("gives series by `use`, scaled, in the order asked, whatever their names", () => {
    const use = JSON.parse('{"__proto__": "port", "half": {"series": "port", "scale": 0.5}}');
    const source = createProcess(
      { ...model, use },
      { periods: 4, series: ["hub", "half", "__proto__"] },
    );
    for (const [, half, whole] of source.draw(createStream(2))) expect(2 * half).toBe(whole);
    expect(source.means[1]).toEqual([90, 41, 82]);
  });

  it("reports all faults at once, at their places", () => {
    const series = [
      ...(model.series ?? []),
      { name: "rate", law: { kind: "normal", mean: 5, deviation: 1 } as const },
    ];
    const make = () =>
      createProcess(
        { kind: "laws", series },
        { periods: 5, series: ["port", "Hub", "rate"], nonNegative: true, at: ["uncertainty"] },
      );
    expect(make).toThrow(
      /Did you mean "hub"\?\nuncertainty.series\[0\].law.covariates\[0\].values: has 4 .*\n.*series\[3\].law: can give values below 0/,
    );
  });

  it("refuses a newer version", () => {
    expect(() => createProcess({ ...model, version: 2 } as never, { periods: 1 })).toThrow(
      "upgrade",
    );
  });
});

describe("independent stages", () => {
  const source = createProcess(independent, { periods: 5 });

  it("are a chain whose outcomes hold all of a stage's periods", () => {
    const lattice = buildLattice(source, { stageLengths: [2, 3], outcomes: 7 });
    expect(
      lattice.nodes.map(({ outcomes, edges }) => [
        outcomes.length,
        outcomes[0].values.length,
        edges,
      ]),
    ).toEqual([
      [7, 4, [{ to: 1, probability: 1 }]],
      [7, 6, []],
    ]);
    expect(lattice.drawPath(createStream(3)).flatMap(({ values }) => values)).toEqual(
      source.draw(createStream(3)).flat(),
    );
    expect(() => buildLattice(source, { stageLengths: [2, 2] })).toThrow("add up to the 5 periods");
  });

  it("have far steadier means by Latin hypercube, and keep their correlation", () => {
    const samples = (method: "plain" | "latin-hypercube") =>
      times(
        150,
        (replication) =>
          buildLattice(source, { method, outcomes: 20, replication }).nodes[0].outcomes,
      );
    const noise = (all: Outcome[][]) =>
      variance(all.map((outcomes) => expected(outcomes, ([, rate]) => rate)));
    const [plain, stratified] = [samples("plain"), samples("latin-hypercube")];
    expect(noise(plain) / (40 ** 2 / 20)).toBeCloseTo(1, 0);
    expect(noise(stratified)).toBeLessThan(noise(plain) / 10);
    const pooled = stratified.flat().map(({ values }) => values);
    expect(correlation(column(pooled, 0), column(pooled, 1))).toBeCloseTo(0.6, 1);
  });

  it("are replicable only as fair samples", () => {
    const short = createProcess(independent, { periods: 1 });
    const lattices = [
      buildLattice(short),
      buildLattice(short, { method: "reduction" }),
      buildLattice(createProcess(model, { periods: 1 })),
    ];
    expect(lattices.map(({ replicable }) => replicable)).toEqual([true, false, false]);
  });
});

it("reduces clusters to their medians, with their weights", () => {
  const outcomes = [0, 1, 2, 10, 11, 12, 13, 14].map((value) => ({
    probability: 0.125,
    values: [value, 7],
  }));
  const reduced = reduceOutcomes(outcomes, 3);
  expect(reduced[0]).toEqual({ probability: 0.375, values: [1, 7] });
  expect(expected(reduced, () => 1)).toBe(1);
  expect(expected(reduced, ([value]) => value)).toBeCloseTo(7.875, 0);
});

describe("a Markov lattice", () => {
  const source = createProcess(model, { periods: 4 });
  const lattice = buildLattice(source, { nodes: 9 });
  const stream = createStream(4);
  const pick = <Item extends { probability: number }>(items: Item[]) => {
    let left = stream.next();
    return items.find(({ probability }) => (left -= probability) < 1e-12) as Item;
  };
  const walk = ({ roots, nodes }: Lattice) => {
    let edges = roots;
    return times(4, () => {
      const node = pick(edges).to;
      edges = nodes[node].edges;
      return { node, values: pick(nodes[node].outcomes).values };
    });
  };
  const [own, fresh] = [
    times(10_000, () => walk(lattice)),
    times(10_000, () => lattice.drawPath(stream)),
  ];
  const flows = (paths: typeof own, stage: number) => paths.map((path) => path[stage].values[0]);

  it("keeps the law's mean, spread and memory", () => {
    expect(mean(flows(own, 3)) / mean(flows(fresh, 3))).toBeCloseTo(1, 1);
    expect(Math.sqrt(variance(flows(own, 3)) / variance(flows(fresh, 3)))).toBeCloseTo(1, 1);
    const memory = (paths: typeof own) => correlation(flows(paths, 2), flows(paths, 3));
    expect(memory(fresh)).toBeGreaterThan(0.5);
    expect(Math.abs(memory(own) - memory(fresh))).toBeLessThan(0.08);
  });

  it("puts fresh paths in its nodes as often as it visits them itself", () => {
    lattice.nodes.forEach(({ stage }, node) => {
      const share = (paths: typeof own) =>
        mean(paths.map((path) => Number(path[stage].node === node)));
      expect(Math.abs(share(own) - share(fresh))).toBeLessThan(0.04);
    });
  });

  it("is the same for the same seed", () => {
    expect(buildLattice(source, { nodes: 9 }).nodes).toEqual(lattice.nodes);
  });
});

describe("a replicated bound", () => {
  it("lies below a newsvendor's true optimum at least 19 times in 20, though sampled optima often do not", async () => {
    const law = { kind: "poisson", mean: 20 } as const;
    const source = createProcess(
      { kind: "laws", series: [{ name: "demand", law }] },
      { periods: 1 },
    );
    const optimum = (outcomes: Outcome[]) =>
      Math.min(
        ...times(45, (stock) =>
          expected(outcomes, ([demand]) => stock + 3 * Math.max(0, demand - stock)),
        ),
      );
    const demand = createDistribution(law);
    const truth = optimum(
      times(80, (k) => ({ probability: demand.cdf(k) - demand.cdf(k - 1), values: [k] })),
    );
    const runs = await Promise.all(
      times(100, (seed) => {
        const solve = async (replication: number) =>
          optimum(buildLattice(source, { seed, replication, method: "plain" }).nodes[0].outcomes);
        return replicateBound(solve, { sense: "min", replications: 8 });
      }),
    );
    expect(runs.filter(({ bound }) => (bound as number) > truth).length).toBeLessThanOrEqual(5);
    expect(runs.filter(({ bounds }) => bounds[0] > truth).length).toBeGreaterThan(25);
    expect(mean(runs.map(({ bound }) => bound as number))).toBeGreaterThan(0.95 * truth);
  });

  it("is withheld if a sample gave none", async () => {
    const { bound } = await replicateBound(async (k) => (k === 2 ? null : k), {
      sense: "max",
      replications: 4,
    });
    expect(bound).toBeNull();
  });
});
