import { InputError } from "@haulwise/core";
import type { Checks, Path } from "@haulwise/schema";
import { finite } from "../laws/finite.js";
import type { Distribution, Law } from "../laws/types.js";
import { around, carriedAtStart, carriedPart, knownPart, persistence } from "./intensity.js";
import type { Intensity, Series } from "./schema.js";

const LARGEST_INTENSITY = 1e10;

/** One series over time. Its memory is the part of its next intensity that the past has set. */
export interface Course {
  /** True if what is drawn in one period changes the law of the next. */
  remembers: boolean;
  poisson: boolean;
  start: number;
  /** The law in each period when all before it went as expected. */
  typical: Distribution[];
  lawAt(period: number, memory: number): Distribution;
  advance(period: number, memory: number, value: number): number;
}

export interface CourseContext {
  periods: number;
  checks: Checks;
  distributionOf: (law: Law) => Distribution;
}

function checkIntensity(law: Intensity, path: Path, { periods, checks }: CourseContext): boolean {
  const before = checks.faults.length;
  if (persistence(law) > 1 || (persistence(law) === 1 && !law.last)) {
    const message =
      "pastIntensity and pastValue must add up to less than 1, or to 1 if last is given.";
    checks.fault(path, message);
  }
  if (law.family === "poisson" ? law.dispersion : law.dispersion === undefined) {
    const message = law.dispersion
      ? "must be left out of a Poisson law. Use the family negative-binomial."
      : `is missing. A ${law.family} law needs it.`;
    checks.fault([...path, "dispersion"], message);
  }
  law.covariates?.forEach(({ name, values }, i) => {
    if (values.length >= periods) return;
    const message = `has ${values.length} values of ${name}, but needs ${periods}. Give one for each period.`;
    checks.fault([...path, "covariates", i, "values"], message);
  });
  return checks.faults.length === before;
}

function intensityCourse(law: Intensity, path: Path, context: CourseContext): Course {
  if (!checkIntensity(law, path, context)) return fixedCourse([], context.periods);
  const known = Array.from({ length: context.periods }, (_, period) => knownPart(law, period));
  const intensityAt = (period: number, memory: number): number =>
    Math.max(0, known[period] + memory);
  const start = carriedAtStart(law);
  const expected: number[] = [];
  for (let period = 0, memory = start; period < context.periods; period++) {
    expected.push(intensityAt(period, memory));
    memory = carriedPart(law, expected[period], expected[period]);
  }
  if (!expected.every((intensity) => intensity <= LARGEST_INTENSITY)) {
    context.checks.fault(path, "gives a mean above 1e10. Count in larger units.");
  }
  const remembers = (law.pastValue ?? 0) > 0;
  const typical = expected.map((intensity) => around(law.family, intensity, law.dispersion));
  return {
    remembers,
    poisson: law.family === "poisson",
    start,
    typical,
    lawAt: (period, memory) =>
      remembers ? around(law.family, intensityAt(period, memory), law.dispersion) : typical[period],
    advance: (period, memory, value) => carriedPart(law, intensityAt(period, memory), value),
  };
}

/** The last law stands for all later periods. */
function fixedCourse(laws: readonly Distribution[], periods: number, poisson = false): Course {
  const typical = Array.from({ length: periods }, (_, t) => laws[t] ?? laws.at(-1) ?? finite([0]));
  return {
    remembers: false,
    poisson,
    start: 0,
    typical,
    lawAt: (t) => typical[t],
    advance: () => 0,
  };
}

function checkedLaw(law: Law, path: Path, { checks, distributionOf }: CourseContext): Distribution {
  try {
    const distribution = distributionOf(law);
    if (law.kind === "discrete")
      checks.probabilities(law.probabilities, [...path, "probabilities"]);
    return distribution;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const fault of error.faults) checks.fault([...path, ...(fault.path ?? [])], fault.message);
    return finite([0]);
  }
}

/** The course of a series. What is wrong with its law goes to the context's checks. */
export function courseOf(law: Series["law"], path: Path, context: CourseContext): Course {
  const { periods, checks } = context;
  if (!Array.isArray(law)) {
    if (law.kind === "intensity") return intensityCourse(law, path, context);
    return fixedCourse([checkedLaw(law, path, context)], periods, law.kind === "poisson");
  }
  if (law.length !== periods) {
    const message = `has ${law.length} laws, but needs ${periods}. Give one for each period, or a single law for all.`;
    checks.fault(path, message);
  }
  const laws = law.map((one, period) => checkedLaw(one, [...path, period], context));
  return fixedCourse(
    laws,
    periods,
    law.every(({ kind }) => kind === "poisson"),
  );
}
