import { Run, sum, type RunOptions } from "@haulwise/core";
import { DEFAULT_TIME_LIMIT, runRollingHorizon, runSddp } from "@haulwise/model-kit";
import type { Job, ProgramRun, Replay } from "@haulwise/model-kit";
import { createClairvoyant, pricePath, programWorld, type Path } from "@haulwise/policies";
import { fitUncertainty, type Observed } from "@haulwise/scenarios";
import { workerCount } from "@haulwise/workers";
import type { BacktestSpec } from "./spec.js";

/** What each way of planning would have cost in one horizon. Null where it had no plan. */
export interface WindowCosts {
  sddp: number | null;
  /** Planning on the forecast, with a safety margin tuned on paths from the fitted laws, and again each period. */
  replanning: number | null;
  foresight: number | null;
  /** The flow that came, over the flow that was forecast, less 1. */
  surprise: number;
}

/** A series as it was known before a window, and as it then went. */
export interface Split extends Observed {
  later: number[];
}

// Simulated paths only tell training when its gap is closed. The price is what really came.
const GAP_PATHS = 200;

async function replay({ program }: Replay, found: ProgramRun, path: Path): Promise<number | null> {
  try {
    const policy = await found.open();
    const priced = policy && pricePath(programWorld(program), policy, path);
    return priced && !priced.stuck ? priced.cost : null;
  } finally {
    await found.dispose?.();
  }
}

/** Fits what was known, plans on that alone, and replays what came. One series may serve all sites. */
export async function replayWindow(
  { network, periods, sites, backtester, meanFlow, settings }: BacktestSpec,
  series: Split[],
  options: RunOptions & { seasonLength: number },
): Promise<WindowCosts> {
  const run = new Run(options);
  const known = series.map(({ name, values, first }) => ({ name, values, first }));
  const fitting = { ...run.share(), seasonLength: options.seasonLength, holdout: 0 };
  const { uncertainty } = await fitUncertainty(known, fitting);
  const uses = sites.map((id, site) => {
    const { name, values, later } = series[site % series.length];
    const recent = sum(values.slice(-periods)) / periods;
    return { id, later, series: name, scale: meanFlow && recent > 0 ? meanFlow / recent : 1 };
  });
  const use = Object.fromEntries(uses.map(({ id, series, scale }) => [id, { series, scale }]));

  const job = {
    ...settings,
    ...run.share(),
    timeLimit: settings.timeLimit ?? DEFAULT_TIME_LIMIT,
    workers: workerCount(settings.workers),
  } as Job;
  const stages = backtester.prepare({ ...network, uncertainty: { ...uncertainty, use } }, job);
  const came = Array.from({ length: periods }, (_, t) => uses.map((u) => u.later[t] * u.scale));
  const path = stages.pathOf(came);
  const clairvoyant = await createClairvoyant(stages.foresight ?? stages.program);
  const foresight = clairvoyant.plan(path)?.total ?? null;
  clairvoyant.dispose();
  return {
    sddp: await replay(stages, await runSddp(stages, { ...job, simulations: GAP_PATHS }), path),
    replanning: await replay(
      stages,
      await runRollingHorizon(stages, { ...job, simulations: 0 }),
      path,
    ),
    foresight,
    surprise: sum(came.flat()) / sum(stages.forecast.flat()) - 1 || 0,
  };
}
