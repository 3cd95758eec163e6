import { checkCount, quote, type Fault, InputError } from "@haulwise/core";
import { Checks, faultAt, parse, type Path, refuseNewer } from "@haulwise/schema";
import { distributionCache, isIdentity, type JointDraw, jointDraw } from "../copula/copula.js";
import { calibrate, correlationMatrix } from "../copula/correlation.js";
import { type Matrix, square } from "../copula/matrix.js";
import type { Stream } from "../stream.js";
import { type Course, courseOf } from "./course.js";
import { type Sampling, type Uncertainty, uncertaintySchema } from "./schema.js";
import { selectSeries } from "./selection.js";

/** The periods and series that `createProcess` is to cover. */
export interface ProcessOptions {
  periods: number;
  /** The quantities wanted, in the order of every list of values. By default, all series. */
  series?: readonly string[];
  /** Refuse a law that can fall below 0, as no flow does. */
  nonNegative?: boolean;
  /** Where the model lies in a larger document, for messages: `["uncertainty"]`. */
  at?: Path;
}

/**
 * An uncertainty model over a horizon, ready to draw from. Periods count from 0, and tables go by
 * period, then by series. A memory has a number a series, and holds all that matters of the past.
 */
export interface Process {
  readonly names: readonly string[];
  readonly periods: number;
  /** False where periods are independent of each other. */
  readonly hasMemory: boolean;
  /** The mean of each value, when all before it went as expected. */
  readonly means: readonly (readonly number[])[];
  /** The standard deviation within a period, when all before it went as expected. */
  readonly deviations: readonly (readonly number[])[];
  /** The lowest value that can be drawn. */
  readonly lowest: readonly (readonly number[])[];
  /** What the model says of its training outcomes. */
  readonly sampling: Sampling;
  readonly warnings: readonly Fault[];
  /** The memory before period 0. */
  readonly start: readonly number[];
  /** A whole path of values. */
  draw(stream: Stream): number[][];
  /** One period's values, given the memory before it. */
  drawPeriod(period: number, memory: readonly number[], stream: Stream): number[];
  /** The memory after a period with these values. */
  advance(period: number, memory: readonly number[], values: readonly number[]): number[];
}

/** A copula for each period. Periods with the same laws share one, as calibration takes time. */
function copulasOf(
  model: Uncertainty,
  courses: Course[],
  wanted: Matrix,
  options: Required<Pick<ProcessOptions, "periods" | "series">>,
): JointDraw[] {
  const { copula = "calibrated" } = model;
  if (copula !== "calibrated" || isIdentity(wanted)) {
    return new Array<JointDraw>(options.periods).fill(jointDraw(wanted, copula));
  }
  const draws: JointDraw[] = [];
  for (let period = 0; period < options.periods; period++) {
    const same =
      period > 0 && courses.every(({ typical }) => typical[period] === typical[period - 1]);
    const laws = courses.map(({ typical }) => typical[period]);
    draws.push(
      same
        ? draws[period - 1]
        : jointDraw(calibrate(laws, wanted, options.series.map(quote)), copula),
    );
  }
  return draws;
}

function assemble(model: Uncertainty, options: ProcessOptions): Process {
  const { series = [], correlation = 0, sampling = {} } = model;
  const { periods, series: names = series.map(({ name }) => name) } = options;
  if (series.length === 0) {
    const message = model.file
      ? `is missing, as ${quote(model.file)} has not been read. Put that file's content here.`
      : 'is missing. List the series, or name a file of them under "file".';
    throw new InputError(faultAt(["series"], message));
  }
  const checks = new Checks();
  const picks = selectSeries(options.series ? model : { ...model, use: {} }, names, checks);
  const context = { periods, checks, distributionOf: distributionCache() };
  const byIndex: Course[] = [];
  for (const index of new Set(picks.map((pick) => pick.index).filter((index) => index >= 0))) {
    const path = ["series", index, "law"];
    const course = (byIndex[index] = courseOf(series[index].law, path, context));
    if (options.nonNegative && course.typical.some(({ min }) => min < 0)) {
      checks.fault(
        path,
        "can give values below 0. Set its min to 0, or remove its negative values.",
      );
    }
    if (model.copula === "waiting-time" && !course.poisson) {
      checks.fault(path, "must be Poisson for the waiting-time copula. Use the calibrated copula.");
    }
  }
  const warnings = checks.finish();

  const courses = picks.map(({ index }) => byIndex[index]);
  const all = correlationMatrix(correlation, series.length);
  const wanted = square(picks.length, (i, j) => all[picks[i].index][picks[j].index]);
  const copulas = copulasOf(model, courses, wanted, { periods, series: names });
  const table = (of: (course: Course, period: number) => number): number[][] =>
    copulas.map((_, period) => courses.map((course, i) => of(course, period) * picks[i].scale));

  const start = courses.map((course, i) => course.start * picks[i].scale);
  const drawPeriod: Process["drawPeriod"] = (period, memory, stream) => {
    const laws = courses.map((course, i) => course.lawAt(period, memory[i] / picks[i].scale));
    return copulas[period](laws, stream).map((value, i) => value * picks[i].scale);
  };
  const advance: Process["advance"] = (period, memory, values) =>
    picks.map(
      ({ scale }, i) => courses[i].advance(period, memory[i] / scale, values[i] / scale) * scale,
    );
  return {
    names,
    periods,
    hasMemory: courses.some(({ remembers }) => remembers),
    means: table(({ typical }, period) => typical[period].mean),
    deviations: table(({ typical }, period) => Math.sqrt(typical[period].variance)),
    lowest: table(({ typical, remembers }, period) => (remembers ? 0 : typical[period].min)),
    sampling,
    warnings,
    start,
    drawPeriod,
    advance,
    draw(stream) {
      let memory = start;
      return copulas.map((_, period) => {
        const values = drawPeriod(period, memory, stream);
        memory = advance(period, memory, values);
        return values;
      });
    },
  };
}

/** Checks an uncertainty model and readies it for a horizon. Throws one `InputError` with its faults. */
export function createProcess(uncertainty: Uncertainty, options: ProcessOptions): Process {
  const { at = [], periods } = options;
  checkCount("periods", periods);
  const moved = (faults: readonly Fault[]): Fault[] =>
    faults.map(({ path = [], message }) => faultAt([...at, ...path], message));
  try {
    refuseNewer(uncertainty, 1);
    const made = assemble(parse(uncertaintySchema, uncertainty), options);
    return { ...made, warnings: moved(made.warnings) };
  } catch (error) {
    if (!(error instanceof InputError) || at.length === 0) throw error;
    throw new InputError(moved(error.faults), { code: error.code });
  }
}
