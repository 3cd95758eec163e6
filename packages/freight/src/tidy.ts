// A solver's 7.9999999997 is 8 containers.
const SOLVER_NOISE = 1e-7;

/** A solver's value without its noise around a whole number. */
export function tidy(value: number): number {
  return Math.abs(value - Math.round(value)) < SOLVER_NOISE ? Math.round(value) + 0 : value;
}
