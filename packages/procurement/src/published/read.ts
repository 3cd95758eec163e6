import type { ProcurementFile } from "../reading/schema.js";
import { anyNumber, Arrays, nonNegative, subscript, wholeNumber } from "./arrays.js";
import type { Rule, Size } from "./arrays.js";
import { readDeclarations } from "./declarations.js";

const PROBABILITY_TOLERANCE = 1e-4;

// Ids carry the file's own indices, which start at 0.
const supplierId = (index: number): string => `S${index}`;
const customerId = (index: number): string => `C${index}`;

function readCalendar(file: Arrays): number[] {
  const stages = file.size("P");
  const lengths = file.read<number[]>("PTN", [stages], wholeNumber(1));
  let next = 0;
  const inOrder: Rule = (period) =>
    period === next++ ? undefined : `${next - 1}, the next period`;
  file.read("PTset", [stages, sizeFrom("PTN", lengths)], inOrder, true);
  if (next !== file.size("T").count) file.fail("T", [], `must be ${next}, the sum of PTN.`);
  return lengths;
}

function sizeFrom(name: string, lengths: number[], dimension = 0): Size {
  return (indices) => {
    const index = indices[dimension];
    return { length: lengths[index], name: subscript(name, [index]) };
  };
}

function readSites(file: Arrays): Pick<ProcurementFile, "suppliers" | "customers"> {
  const sites = file.size("I");
  const suppliers = file.size("I1").count;
  const count = suppliers + file.size("I2").count;
  if (sites.count !== count) file.fail("I", [], `must be ${count}, the sum of I1 and I2.`);
  const stockRule: Rule = (stock, [site]) =>
    (site < suppliers ? nonNegative : anyNumber)(stock, []);
  const stocks = file.read<number[]>("iniv", [sites], stockRule);
  const [capacities, holding, penalty] = ["ubiv", "c1", "c2"].map((name) =>
    file.read<number[]>(name, [sites], nonNegative),
  );
  const common = stocks.map((initialStock, site) => ({
    initialStock,
    capacity: capacities[site],
    holdingCost: holding[site],
  }));
  return {
    suppliers: common
      .slice(0, suppliers)
      .map((site, i) => ({ id: supplierId(i), ...site, overflowCost: penalty[i] })),
    customers: common
      .slice(suppliers)
      .map((site, j) => ({ id: customerId(j), ...site, backlogCost: penalty[suppliers + j] })),
  };
}

function readLanes(file: Arrays): ProcurementFile["lanes"] {
  const pairs = [file.size("I1"), file.size("I2")];
  const rates = file.read<number[][]>("c4", pairs, nonNegative);
  return file.read<number[][]>("len", pairs, wholeNumber(0)).flatMap((times, i) =>
    times.map((transitTime, j) => ({
      from: supplierId(i),
      to: customerId(j),
      transitTime,
      spotRate: rates[i][j],
    })),
  );
}

function readBidLanes(file: Arrays, bids: number): Map<number, { from: string; to: string }> {
  const pairs = [file.size("I1"), file.size("I2")];
  const counts = file.read<number[][]>("RLBN", pairs, wholeNumber(0));
  const onLane: Size = ([i, j]) => ({ length: counts[i][j], name: subscript("RLBN", [i, j]) });
  const lanes = new Map<number, { from: string; to: string }>();
  const once: Rule = (bid, [i, j]) => {
    if (lanes.has(bid)) return "a bid that is not listed already";
    lanes.set(bid, { from: supplierId(i), to: customerId(j) });
    return wholeNumber(0, bids - 1)(bid, []);
  };
  file.read("LBset", [...pairs, onLane], once, true);
  return lanes;
}

function readBids(file: Arrays): ProcurementFile["bids"] {
  const bids = file.size("BN", 0);
  const shipments = file.size("SPN", 0);
  const last = file.size("T").count - 1;
  const [rates, costs, least, most] = ["frt", "c3", "lbcap", "ubcap"].map((name) =>
    file.read<number[]>(name, [bids], nonNegative),
  );
  const starts = file.read<number[]>("SHsts", [shipments], wholeNumber(0, last));
  const afterStart: Rule = (end, [shipment]) => wholeNumber(starts[shipment], last)(end, []);
  const ends = file.read<number[]>("SHets", [shipments], afterStart);
  const sizes = [bids, sizeFrom("SHN", file.read<number[]>("SHN", [bids], wholeNumber(0)))];
  const sets = file.read<number[][]>("SHset", sizes, wholeNumber(0, shipments.count - 1), true);
  const lanes = readBidLanes(file, bids.count);
  return sets.map((set, bid) => ({
    id: `B${bid}`,
    ...(lanes.get(bid) ?? file.fail("LBset", [], `puts bid ${bid} on no lane. Add it to one.`)),
    rate: rates[bid],
    shipmentCost: costs[bid],
    minCapacity: least[bid],
    maxCapacity: most[bid],
    departures: set.map((shipment) => starts[shipment] + 1),
    transitTime: set.map((shipment) => ends[shipment] - starts[shipment]),
  }));
}

function readOutcomes(file: Arrays, lengths: number[]): ProcurementFile["uncertainty"] {
  const suppliers = file.size("I1").count;
  const tree = [file.size("P"), file.size("SN")];
  const probabilities = file.read<number[][]>("PRO", tree, nonNegative);
  probabilities.forEach((stage, index) => {
    const total = stage.reduce((sum, probability) => sum + probability, 0);
    if (Math.abs(total - 1) <= PROBABILITY_TOLERANCE) return;
    file.fail("PRO", [index], `adds up to ${Number(total.toPrecision(6))}, but must add up to 1.`);
  });
  const signed: Rule = (flow, [site]) => {
    if (site < suppliers) return flow < 0 ? "0 or more at a supplier" : undefined;
    return flow > 0 ? "0 or less at a customer" : undefined;
  };
  const sizes = [file.size("I"), ...tree, sizeFrom("PTN", lengths, 1)];
  const flows = file.read<number[][][][]>("sup", sizes, signed, true);
  const [supplies, demands] = [flows.slice(0, suppliers), flows.slice(suppliers)];
  const stages = probabilities.map((stage, p) =>
    stage.map((probability, s) => ({
      probability,
      supply: Object.fromEntries(supplies.map((site, i) => [supplierId(i), site[p][s]])),
      demand: Object.fromEntries(
        demands.map((site, j) => [customerId(j), site[p][s].map(Math.abs)]),
      ),
    })),
  );
  return { kind: "outcomes", stages };
}

/** Turns a file in the published format into the data of one of our own procurement files. */
export function readPublishedProcurement(text: string): ProcurementFile {
  const file = new Arrays(readDeclarations(text));
  const lengths = readCalendar(file);
  return {
    model: "procurement",
    version: 1,
    stages: lengths.length,
    periodsPerStage: lengths,
    ...readSites(file),
    lanes: readLanes(file),
    bids: readBids(file),
    uncertainty: readOutcomes(file, lengths),
  };
}
