import { InputError } from "@haulwise/core";
import { normalCdf, normalDensity, normalQuantile, scoreOfTails } from "./normal.js";
import type { Distribution } from "./types.js";

const LEAST_MASS = 1e-250;

function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(max, value));
}

function massBetween(from: number, to: number): number {
  return from > 0 ? normalCdf(-from) - normalCdf(-to) : normalCdf(to) - normalCdf(from);
}

export function uniform(min: number, max: number, whole: boolean): Distribution {
  const width = max - min + (whole ? 1 : 0);
  const quantile = (share: number): number =>
    whole ? clamp(min + Math.ceil(share * width) - 1, min, max) : min + share * width;
  return {
    mean: (min + max) / 2,
    variance: (width * width - (whole ? 1 : 0)) / 12,
    min,
    max,
    cdf: (value) => clamp(((whole ? Math.floor(value) + 1 : value) - min) / width, 0, 1),
    quantile,
    atScore: (score) => quantile(normalCdf(score)),
  };
}

/** The law of an increasing function of a standard normal score, kept between `min` and `max`. */
function truncated(
  [min, max]: [number, number],
  toScore: (value: number) => number,
  fromScore: (score: number) => number,
  moments: (from: number, to: number, mass: number) => { mean: number; variance: number },
): Distribution {
  const [from, to] = [toScore(min), toScore(max)];
  const mass = massBetween(from, to);
  if (!(mass > LEAST_MASS)) {
    throw new InputError("the law has almost no weight between min and max. Move them nearer.");
  }
  const [cutBelow, cutAbove] = [normalCdf(from), normalCdf(-to)];
  const squeeze = (score: number): number =>
    mass === 1
      ? score
      : scoreOfTails(cutBelow + normalCdf(score) * mass, cutAbove + normalCdf(-score) * mass);
  const atScore = (score: number): number => clamp(fromScore(squeeze(score)), min, max);
  const { mean, variance } = moments(from, to, mass);
  return {
    mean,
    variance: Math.max(0, variance),
    min,
    max,
    cdf: (value) => massBetween(from, toScore(clamp(value, min, max))) / mass,
    quantile: (probability) => atScore(normalQuantile(probability)),
    atScore,
  };
}

export function normal(mean: number, deviation: number, min: number, max: number): Distribution {
  const edge = (score: number): number =>
    Number.isFinite(score) ? score * normalDensity(score) : 0;
  return truncated(
    [min, max],
    (value) => (value - mean) / deviation,
    (score) => mean + deviation * score,
    (from, to, mass) => {
      const shift = (normalDensity(from) - normalDensity(to)) / mass;
      return {
        mean: mean + deviation * shift,
        variance: deviation ** 2 * (1 + (edge(from) - edge(to)) / mass - shift ** 2),
      };
    },
  );
}

export function lognormal(mean: number, deviation: number, min: number, max: number): Distribution {
  const spread = Math.sqrt(Math.log1p((deviation / mean) ** 2));
  const centre = Math.log(mean) - spread ** 2 / 2;
  return truncated(
    [Math.max(0, min), max],
    (value) => (Math.log(value) - centre) / spread,
    (score) => Math.exp(centre + spread * score),
    (from, to, mass) => {
      const kept = (power: number): number =>
        massBetween(from - power * spread, to - power * spread) / mass;
      const first = mean * kept(1);
      return { mean: first, variance: (mean ** 2 + deviation ** 2) * kept(2) - first ** 2 };
    },
  );
}

/** A normal number of which anything below 0 counts as 0. */
export function censoredNormal(centre: number, deviation: number): Distribution {
  const ratio = centre / deviation;
  const [kept, edge] = [normalCdf(ratio), deviation * normalDensity(ratio)];
  const mean = centre * kept + edge;
  const atScore = (score: number): number => Math.max(0, centre + deviation * score);
  return {
    mean,
    variance: (centre ** 2 + deviation ** 2) * kept + centre * edge - mean ** 2,
    min: 0,
    max: Infinity,
    cdf: (value) => (value < 0 ? 0 : normalCdf((value - centre) / deviation)),
    quantile: (probability) => atScore(normalQuantile(probability)),
    atScore,
  };
}
