import { solve, type Problem, type SolveOptions } from "@haulwise/planner";

/** A file that the user may save. It is made only then. */
export interface Download {
  name: string;
  label: string;
  make(): string | Uint8Array | Promise<Uint8Array>;
}

/** What a piece of work leaves on the page. */
export interface Outcome {
  /** The gist, for the status line. */
  words: string;
  /** The same page that the command writes. */
  report: string;
  downloads: Download[];
}

// Loaded beside the first run, so that the form does not wait for the chart library.
const reports = (): Promise<typeof import("@haulwise/report")> => import("@haulwise/report");

function outcome(words: string, report: string, result: unknown, more: Download[] = []): Outcome {
  const downloads = [
    { name: "report.html", label: "Download the report", make: () => report },
    ...more,
    {
      name: "result.json",
      label: "Download the result",
      make: () => JSON.stringify(result, null, 1),
    },
  ];
  return { words, report, downloads };
}

export async function solveOutcome(problem: Problem, options: SolveOptions): Promise<Outcome> {
  const [solution, { solveReport }] = await Promise.all([
    solve(problem, { ...options, details: true }),
    reports(),
  ]);
  const { result, certainty } = solution;
  const report = solveReport({ ...solution, name: problem.name, warnings: result.warnings });
  return outcome(certainty.join(" "), report, result);
}
