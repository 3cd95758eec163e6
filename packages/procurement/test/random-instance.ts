import { createStream } from "@haulwise/scenarios";

/**
 * A small instance with none of the published files' conveniences: uneven stages, lanes longer than
 * a stage or of no length, lanes without a market, random rates, and all kinds of stock limit.
 */
export function randomInstance(seed: number) {
  const stream = createStream(seed, "instance");
  const whole = (low: number, high: number) => low + Math.floor(stream.next() * (high - low + 1));
  const price = (most: number) => whole(0, 100 * most) / 100;
  const list = <T>(length: number, make: (index: number) => T) =>
    Array.from({ length }, (_, index) => make(index));
  const lengths = list(whole(2, 4), () => whole(1, 3));
  const periods = lengths.reduce((a, b) => a + b);
  const suppliers = list(whole(1, 2), (i) => ({
    id: `S${i}`,
    initialStock: whole(0, 40),
    holdingCost: price(0.5),
    ...(whole(0, 3) ? { capacity: whole(10, 60), overflowCost: price(2) } : {}),
  }));
  const customers = list(whole(1, 2), (j) => ({
    id: `C${j}`,
    initialStock: whole(-10, 10),
    inTransit: list(whole(0, 2), () => whole(0, 5)),
    holdingCost: price(0.5),
    backlogCost: 3 + price(8),
    ...[{}, { capacity: 25, overflowCost: price(2) }, { capacity: 20 }, { capacity: 24 }][
      whole(0, 3)
    ],
  }));
  const lanes = suppliers.flatMap(({ id: from }) =>
    customers.map(({ id: to }) => ({
      from,
      to,
      transitTime: whole(0, Math.min(4, periods - 1)),
      ...(whole(0, 5) ? { spotRate: list(periods, () => 2 + price(4)) } : {}),
    })),
  );
  const bids = list(whole(0, 5), (b) => {
    const { from, to, transitTime } = lanes[whole(0, lanes.length - 1)];
    const time = whole(0, 2) ? transitTime : whole(0, periods - 1);
    return {
      id: `B${b}`,
      from,
      to,
      rate: 0.5 + price(2),
      shipmentCost: whole(0, 1) * 0.25,
      minCapacity: whole(0, 2) * 6,
      maxCapacity: whole(12, 30),
      transitTime: time,
      departures: list(whole(1, 4), () => whole(1, periods - time)),
    };
  });
  const flows = (sites: { id: string }[], length: number, most: number) =>
    Object.fromEntries(sites.map(({ id }) => [id, list(length, () => whole(0, most))]));
  const market = lanes.find((lane) => lane.spotRate);
  const stages = lengths.map((length) =>
    [0.3, 0.7].map((probability) => ({
      probability,
      supply: flows(suppliers, length, 40),
      demand: flows(customers, length, 30),
      spotRates:
        market && seed % 2 ? flows([{ id: `${market.from}-${market.to}` }], length, 7) : {},
    })),
  );
  return {
    model: "procurement" as const,
    version: 1 as const,
    stages: lengths.length,
    periodsPerStage: lengths,
    suppliers,
    customers,
    lanes,
    bids,
    uncertainty: { kind: "outcomes" as const, stages },
  };
}
