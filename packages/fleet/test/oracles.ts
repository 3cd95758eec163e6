import { expect } from "vitest";

const sum = (list) => list.reduce((a, b) => a + b, 0);
const dearestPast = (costs = 0, n) => [costs].flat()[n] ?? Math.max(...[costs].flat());
const deployment = ({ deploymentCosts = 0 }, assets) => {
  const sorted = [deploymentCosts].flat().sort((a, b) => a - b);
  return sum(Array.from({ length: assets }, (_, n) => dearestPast(sorted, n)));
};
const tripCost = (file, customer, asset) =>
  dearestPast(file.customers.find(({ id }) => id === customer).outsourcingCost, asset);

/** Every way to split a list into groups that `fits` accepts. */
function partitions([first, ...rest], fits) {
  if (first === undefined) return [[]];
  return partitions(rest, fits).flatMap((groups) => [
    [[first], ...groups],
    ...groups.flatMap((group, g) =>
      fits([first, ...group]) ? [groups.with(g, [first, ...group])] : [],
    ),
  ]);
}

/** The least charges for giving `hired` of the groups to spot assets, the listed ones once each. */
function leastCharges(file, [group, ...rest], hired, listed = [0, 1, 2]) {
  if (hired <= 0) return 0;
  if (!group) return Infinity;
  const options = [...listed, 99].map(
    (asset) =>
      sum(group.map(({ customer }) => tripCost(file, customer, asset))) +
      leastCharges(
        file,
        rest,
        hired - 1,
        listed.filter((other) => other !== asset),
      ),
  );
  return Math.min(leastCharges(file, rest, hired, listed), ...options);
}

function scenarioCost(file, requests, spotAvailable, regular) {
  const trips = requests.flatMap((request) => Array(request.trips).fill(request));
  const fits = (group) => sum(group.map(({ duration }) => duration)) <= file.periodLength;
  const name = (groups) =>
    groups
      .map((group) =>
        group
          .map(({ customer }) => customer)
          .sort()
          .join(),
      )
      .sort()
      .join(" ");
  const distinct = new Map(partitions(trips, fits).map((groups) => [name(groups), groups]));
  const costs = [...distinct.values()].map((groups) => {
    const hired = Math.max(0, groups.length - regular);
    if (hired > spotAvailable) return Infinity;
    return (
      file.spotCost * hired + deployment(file, groups.length) + leastCharges(file, groups, hired)
    );
  });
  return Math.min(...costs);
}

/** The expected cost of a fleet, by trying every schedule. Durations must be whole. */
export function costByBruteForce(file, regular) {
  const costs = file.periods.flatMap(({ spotAvailable = Infinity, scenarios }) =>
    scenarios.map(
      ({ probability, requests }) =>
        probability * scenarioCost(file, requests, spotAvailable, regular),
    ),
  );
  return file.regularCost * regular + sum(costs);
}

function permutations(list) {
  if (list.length === 0) return [[]];
  return list.flatMap((first, k) =>
    permutations(list.toSpliced(k, 1)).map((rest) => [first, ...rest]),
  );
}

function fitsInADay(file, route) {
  const places = route.map(
    ({ customer }) => file.customers.find(({ id }) => id === customer).location,
  );
  const path = [{ x: 0, y: 0 }, ...places, { x: 0, y: 0 }];
  const driving = sum(path.slice(1).map(({ x, y }, k) => Math.hypot(x - path[k].x, y - path[k].y)));
  return (
    driving + sum(route.map(({ duration }) => duration)) <=
    file.periodLength / file.routing.days + 1e-9
  );
}

/** The fewest assets for some visits, by trying every choice of days, routes and orders. */
export function routedByBruteForce(file, requests) {
  const { days } = file.routing;
  const fits = (group) => permutations(group).some((route) => fitsInADay(file, route));
  const routesFor = Array.from({ length: 2 ** requests.length }, (_, set) =>
    Math.min(
      ...partitions(
        requests.filter((_, r) => set & (1 << r)),
        fits,
      ).map(({ length }) => length),
    ),
  );
  const daySets = [...Array(2 ** days).keys()].map((set) =>
    [...Array(days).keys()].map((day) => (set >> day) & 1),
  );
  const choose = (r, visited) => {
    if (r === requests.length) return Math.max(...visited.map((set) => routesFor[set]));
    const allowed = daySets.filter((chosen) => sum(chosen) === requests[r].trips);
    return Math.min(
      ...allowed.map((chosen) =>
        choose(
          r + 1,
          visited.map((set, day) => set | (chosen[day] << r)),
        ),
      ),
    );
  };
  return choose(0, Array(days).fill(0));
}

/** Fails unless the schedules make exactly the trips asked for, within limits, at the stated cost. */
export function expectSoundSchedules(file, { plan, objective }) {
  let cost = file.regularCost * plan.regularAssets;
  expect(plan.schedules).toHaveLength(sum(file.periods.map(({ scenarios }) => scenarios.length)));
  for (const { period, scenario, assignments } of plan.schedules) {
    const { spotAvailable = Infinity, scenarios } = file.periods[period - 1];
    const { probability, requests } = scenarios[scenario - 1];
    const days = assignments.map(({ day }) => assignments.filter((other) => other.day === day));
    const most = (kinds) =>
      Math.max(
        0,
        ...days.map((day) =>
          sum(day.filter(({ kind }) => kinds.includes(kind)).map(({ assets }) => assets)),
        ),
      );
    expect(most(["regular"])).toBeLessThanOrEqual(plan.regularAssets);
    expect(most(["spot"])).toBeLessThanOrEqual(spotAvailable);
    cost +=
      probability * (file.spotCost * most(["spot"]) + deployment(file, most(["spot", "regular"])));

    const owed = new Map(requests.map(({ customer, trips }) => [customer, trips]));
    for (const { assets, kind, spotAssets = [], trips } of assignments) {
      if (file.routing) expect(fitsInADay(file, trips)).toBe(true);
      else
        expect(sum(trips.map(({ duration, count }) => duration * count))).toBeLessThanOrEqual(
          file.periodLength + 1e-12,
        );
      for (const { customer, count } of trips) {
        owed.set(customer, owed.get(customer) - assets * count);
        for (let n = 0; kind === "spot" && n < assets; n++)
          cost += probability * count * tripCost(file, customer, spotAssets[n] - 1);
      }
    }
    expect([...owed.values()].filter(Boolean)).toEqual([]);
    const once = file.routing
      ? assignments.flatMap(({ day, trips }) => trips.map(({ customer }) => `${day} ${customer}`))
      : assignments.flatMap(({ spotAssets = [] }) => spotAssets);
    expect(new Set(once).size).toBe(once.length);
  }
  expect(cost).toBeCloseTo(objective, 7);
  expect(sum(Object.values(plan.costs))).toBeCloseTo(objective, 7);
}
