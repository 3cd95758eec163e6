// Small instances with round figures, for a planner to read and overwrite.

function repeated<Value>(count: number, value: Value): Value[] {
  return Array.from({ length: count }, () => structuredClone(value));
}

function drayage(): object {
  const lane = (from: string, to: string, rate: number): object => ({ from, to, rate });
  const week = (
    probability: number,
    [Port, Railhead, North, South]: number[],
    spot: number,
  ): object => ({
    probability,
    inflow: { Port, Railhead },
    outflow: { North, South },
    rates: { "Spot market": spot },
  });
  return {
    periods: 4,
    entries: [
      { id: "Port", initialStock: 20, holdingCost: 60 },
      { id: "Railhead", initialStock: 10, holdingCost: 40 },
    ],
    exits: [
      { id: "North", initialStock: 15, capacity: 110, holdingCost: 25, shortageCost: 300 },
      { id: "South", initialStock: 10, capacity: 80, holdingCost: 30, shortageCost: 340 },
    ],
    sources: [
      {
        id: "Harbour Haulage",
        kind: "contract",
        capacity: [55, 55, 40, 55],
        maxCapacity: 90,
        reservationCost: 45,
        lanes: [lane("Port", "North", 150), lane("Port", "South", 230)],
      },
      {
        id: "Inland Cartage",
        kind: "contract",
        capacity: 35,
        maxCapacity: 60,
        reservationCost: 35,
        lanes: [lane("Railhead", "South", 140), lane("Port", "South", 210)],
      },
      {
        id: "Spot market",
        kind: "spot",
        capacity: 25,
        lanes: [
          lane("Port", "North", 260),
          lane("Railhead", "North", 260),
          lane("Railhead", "South", 260),
        ],
      },
    ],
    uncertainty: {
      kind: "outcomes",
      periods: repeated(4, [
        week(0.3, [48, 22, 36, 24], 170),
        week(0.5, [62, 30, 54, 36], 260),
        week(0.2, [78, 38, 80, 56], 420),
      ]),
    },
  };
}

function procurement(): object {
  const bid = (
    id: string,
    carrier: string,
    to: string,
    [rate, minCapacity, maxCapacity, every]: number[],
  ): object => ({
    id,
    carrier,
    from: "Bremen",
    to,
    rate,
    minCapacity,
    maxCapacity,
    departures: { first: 1, every },
  });
  const week = (probability: number, [Bremen, Lyon, Poznan]: number[]): object => ({
    probability,
    supply: { Bremen },
    demand: { Lyon, Poznan },
  });
  return {
    stages: 3,
    periodsPerStage: 5,
    suppliers: [{ id: "Bremen", initialStock: 60, capacity: 200, holdingCost: 1, overflowCost: 4 }],
    customers: [
      {
        id: "Lyon",
        initialStock: 70,
        capacity: 110,
        holdingCost: 3,
        overflowCost: 25,
        backlogCost: 90,
      },
      {
        id: "Poznan",
        initialStock: 20,
        capacity: 60,
        holdingCost: 2,
        overflowCost: 20,
        backlogCost: 60,
      },
    ],
    lanes: [
      { from: "Bremen", to: "Lyon", transitTime: 3, spotRate: 150 },
      { from: "Bremen", to: "Poznan", transitTime: 1, spotRate: 80 },
    ],
    bids: [
      bid("Rail to Lyon", "Meridian Rail", "Lyon", [92, 40, 90, 5]),
      bid("Road to Lyon", "Blue Road", "Lyon", [118, 10, 30, 2]),
      bid("Rail to Poznan", "Meridian Rail", "Poznan", [50, 70, 100, 5]),
      bid("Road to Poznan", "Blue Road", "Poznan", [58, 12, 30, 2]),
    ],
    uncertainty: {
      kind: "outcomes",
      stages: repeated(3, [
        week(0.25, [26, 12, 6]),
        week(0.5, [28, 18, 10]),
        { ...week(0.25, [32, 24, 15]), spotRates: { "Bremen-Lyon": 190 } },
      ]),
    },
  };
}

function consolidation(): object {
  return {
    days: 5,
    capacity: 3,
    terminals: [
      { id: "Waalhaven", handlingCost: 45, truckCost: 420 },
      { id: "Maasvlakte", handlingCost: 60, truckCost: 680 },
    ],
    visitCosts: [
      { terminals: ["Waalhaven"], cost: 380 },
      { terminals: ["Maasvlakte"], cost: 640 },
      { terminals: ["Waalhaven", "Maasvlakte"], cost: 780 },
    ],
    deliveries: {
      count: [0.1, 0.6, 0.3],
      terminal: { Waalhaven: 0.4, Maasvlakte: 0.6 },
      release: [1],
      window: [0.4, 0.6],
    },
    pickups: {
      count: [0.3, 0.7],
      terminal: { Waalhaven: 0.5, Maasvlakte: 0.5 },
      release: [1],
      window: [0.1, 0.4, 0.5],
    },
    freights: [
      { direction: "delivery", terminal: "Maasvlakte", release: 0, window: 0, count: 2 },
      { direction: "delivery", terminal: "Waalhaven", release: 0, window: 1, count: 1 },
      { direction: "pickup", terminal: "Maasvlakte", release: 0, window: 1, count: 2 },
    ],
  };
}

function fleet(): object {
  const durations = { Brewery: 6.5, "Paper mill": 11, Supermarkets: 4 };
  const week = (probability: number, trips: number[]): object => ({
    probability,
    requests: Object.entries(durations).map(([customer, duration], i) => ({
      customer,
      trips: trips[i],
      duration,
    })),
  });
  const scenarios = [week(0.3, [14, 6, 30]), week(0.5, [22, 10, 42]), week(0.2, [35, 14, 60])];
  return {
    periodLength: 45,
    regularCost: 7200,
    spotCost: 2100,
    customers: [
      { id: "Brewery" },
      { id: "Paper mill" },
      { id: "Supermarkets", outsourcingCost: 20 },
    ],
    periods: repeated(6, { scenarios }),
  };
}

export const EXAMPLES = new Map(Object.entries({ drayage, procurement, consolidation, fleet }));
