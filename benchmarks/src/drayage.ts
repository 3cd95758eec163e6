import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generateOneLane, type DrayageFile } from "@haulwise/drayage";
import {
  inFolder,
  haulwise,
  percentOrNone,
  type Benchmark,
  type Context,
  type Table,
} from "./harness/benchmark.js";

type Runs = Record<string, string[]>;

/** One instance under each set of options. The first is what the others' times are set against. */
async function table(
  context: Context,
  file: DrayageFile,
  method: string,
  runs: Runs,
): Promise<Table> {
  const rows: Table["rows"] = [];
  let first: number | undefined;
  await inFolder(async (folder) => {
    const path = join(folder, "instance.json");
    writeFileSync(path, JSON.stringify(file));
    for (const [name, options] of Object.entries(runs)) {
      const { value, seconds } = await haulwise(context, "solve", path, ...options);
      const cost = value.objective?.toLocaleString("en-US", { maximumSignificantDigits: 7 });
      rows.push([
        name,
        cost ?? "none",
        percentOrNone(value.gap),
        seconds,
        seconds / (first ??= seconds),
      ]);
    }
  });
  return { method, columns: ["Method", "Cost", "Gap", "Seconds", "Time against the first"], rows };
}

function withReservationCosts({ root }: Context): DrayageFile {
  const path = join(root, "benchmarks/cases/six-by-six.json");
  const file: DrayageFile = JSON.parse(readFileSync(path, "utf8"));
  file.sources.forEach((source, index) => {
    if (source.kind !== "contract") return;
    Object.assign(source, { reservationCost: 1 + (index % 7) / 2, maxCapacity: 1200 });
  });
  return file;
}

export default {
  title: "Drayage",
  async run(context) {
    const oneLane = generateOneLane({ future: "random", start: "given", contractRate: 14.7 });
    return [
      await table(
        context,
        oneLane,
        "One lane, four periods and 104,976 scenarios, each priced exactly. Start-up is included.",
        {
          "Exact DP": ["--method", "dp"],
          SDDP: ["--simulations", "200000", "--gap", "0.0001"],
        },
      ),
      await table(
        context,
        withReservationCosts(context),
        "240 capacities for 6 × 6 hubs and 20 carriers, with reservation costs from 1 to 4. " +
          "Times include pricing the file's own capacities, the rounding and the regret.",
        {
          "SDDP, to a gap of 1%": ["--choose-capacity"],
          "L-BFGS-B, then SDDP": ["--choose-capacity", "--method", "lbfgsb", "--time-limit", "25"],
        },
      ),
    ];
  },
} satisfies Benchmark;
