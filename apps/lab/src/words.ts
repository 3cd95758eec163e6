import { methodInWords } from "@haulwise/figures";
import type { Comparison } from "@haulwise/planner";

// What the page calls the things that the packages know by code names.

/** A question that the lab answers, with its examples by file name. */
export interface Question {
  model: string;
  title: string;
  about: string;
  examples: Record<string, string>;
}

export const QUESTIONS: Question[] = [
  {
    model: "tender",
    title: "Award my lanes",
    about:
      "Which carriers should win which lanes, once you count the loads that they turn down and the spot market that covers them. Bring your bids and last year's shipments.",
    examples: {
      "tender.yaml": "Five lanes, four carriers",
      tender: "A tender with a log of shipments",
    },
  },
  {
    model: "drayage",
    title: "What do I move today?",
    about: "Containers from ports to depots, and how much capacity to reserve.",
    examples: {
      "drayage.yaml": "A port, a railhead and three depots",
      "drayage-laws.yaml": "The same depots, with forecasts",
    },
  },
  {
    model: "fleet",
    title: "How many trucks?",
    about: "How many vehicles to lease, with the rest hired when they are needed.",
    examples: {
      "fleet-routing.yaml": "Trucks on daily rounds",
      "fleet.yaml": "Shuttle trains from a port",
    },
  },
  {
    model: "procurement",
    title: "Which contracts keep my depots stocked?",
    about: "Scheduled departures against stock, shortage and the spot market.",
    examples: {
      "procurement.yaml": "Two plants, three depots",
      "procurement-laws.yaml": "Plants and depots, with forecasts",
    },
  },
  {
    model: "consolidation",
    title: "What sails today?",
    about: "Which freight goes on today's barge or train, and which waits.",
    examples: {
      "consolidation.yaml": "A barge and three terminals",
      "consolidation-port.yaml": "A barge and six terminals",
    },
  },
  {
    model: "cutting-stock",
    title: "How do I cut my stock?",
    about: "The orders from the fewest bars, rolls or boards.",
    examples: {
      "cutting-stock.yaml": "Steel from one length of bar",
      "cutting-stock-mixed.yaml": "Steel from bars and remnants",
    },
  },
];

const SETTINGS = new Map(
  Object.entries({
    timeLimit: "Time limit (seconds)",
    gap: "Near enough (gap)",
    lock: "Must be taken",
    bar: "Must not be taken",
    date: "Date column",
    by: "A series for each",
    column: "Amounts",
    columns: "Amounts",
    period: "Add up by",
    where: "Only rows where",
    top: "Keep the largest",
    decimal: "Decimal mark",
  }),
);

const STATUSES = new Map(
  Object.entries({
    optimal: "Proven best",
    "gap-reached": "Near enough",
    "time-limit": "Out of time",
    interrupted: "Stopped",
    infeasible: "No plan fits",
  }),
);

/** `holdingCost` or `holding-cost` as `Holding cost`. */
function inWords(name: string): string {
  const words = name.replace(/([a-z])([A-Z])/g, "$1 $2").replaceAll("-", " ");
  return words.charAt(0).toUpperCase() + words.slice(1).toLowerCase();
}

export const methodName = (name: string): string => methodInWords(name)?.title ?? inWords(name);
export const settingName = (name: string): string => SETTINGS.get(name) ?? inWords(name);
export const statusName = (name: string): string => STATUSES.get(name) ?? inWords(name);

/** A comparison's first sentence, with its methods in plain words. */
export function verdictOf({ words, result }: Comparison): string {
  const ran = new Set(result.methods.map(({ method }) => method));
  return words[0].replace(/[\w-]+/g, (word) => {
    const title = ran.has(word) && methodInWords(word)?.title;
    return title ? `“${title}”` : word;
  });
}

const camel = (flag: string): string => flag.replace(/-(\w)/g, (_, next) => next.toUpperCase());

// These follow the packages' wording. The lab's tests provoke each message, and fail when one drifts.
const COMMAND_TALK: [RegExp, string][] = [
  [/ ?Start from the workbook that `haulwise generate[^`]*` writes\./g, " Start from an example."],
  [/ ?A run's folder holds its instance\.json\./g, ""],
  [/Write it with: haulwise fit.*/g, "Drop both files together, or their folder."],
  [/A file that haulwise fit --out wrote, beside this one,/g, "The fitted forecast,"],
  [/^uncertainty\.series: /g, "The forecast "],
  [/(?<=which series stands for it\. )Use/g, "It has only"],
  [/Add one, or say under "use" which series stands for it/g, "Name the series as in your tables"],
  [/Name the folder/g, "Drop the folder"],
  [
    /run haulwise fit on it with: .*/gs,
    "pick its date column and what to add up by, under History.",
  ],
  [/`haulwise generate[^`]*`/g, "an example"],
  [/Add (--[a-z-]+)\./g, "Set $1 to Yes, under “More settings”."],
  [/with the option (--[a-z-]+)\./g, "with $1 set to Yes, under “More settings”."],
  [/`?haulwise fit\b`?/g, "the History tab"],
  [/\binstance\.json\b/g, "the tables"],
];

/** A message of the packages, with the page's own controls in place of commands and flags. */
export function inPageWords(text: string): string {
  return COMMAND_TALK.reduce((said, [talk, words]) => said.replace(talk, words), text).replace(
    // What stands in quotation marks is the user's own.
    /"(?:[^"\\]|\\.)*"|(?<![\w-])--([a-z][a-z-]*)|`(\w+)`/g,
    (whole, flag, ticked) => (flag || ticked ? `“${settingName(camel(flag ?? ticked))}”` : whole),
  );
}
