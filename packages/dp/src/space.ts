import { InputError } from "@haulwise/core";

/** A state, as one number a dimension. */
export type State = readonly number[];

/** The states of one stage, numbered from 0. */
export interface StateSpace {
  /** May be astronomical: nothing is allocated until the size has been checked. */
  readonly size: number;
  readonly dimensions: number;
  /** The state's number, or -1 if it is not in the space. */
  indexOf(state: State): number;
  /** Writes the state with this number. */
  read(index: number, into: number[]): void;
  /** The number of the closest state, by which a policy values a state that it never met. */
  nearest?(state: State): number;
}

/** Every vector of whole numbers from `lower` to `upper`, both included. */
export function gridSpace(lower: State, upper: State): StateSpace {
  const dimensions = lower.length;
  const widths = lower.map((low, i) => upper[i] - low + 1);
  const sound = (low: number, i: number): boolean =>
    Number.isInteger(low) && Number.isInteger(upper[i]) && widths[i] >= 1;
  if (upper.length !== dimensions || !lower.every(sound)) {
    throw new InputError(
      `A grid needs whole limits in pairs, the lower first; got [${lower}] to [${upper}].`,
    );
  }
  const indexOf = (state: State): number => {
    if (state.length !== dimensions) return -1;
    let index = 0;
    for (let i = 0; i < dimensions; i++) {
      const offset = state[i] - lower[i];
      if (!(offset >= 0 && offset < widths[i] && Number.isInteger(offset))) return -1;
      index = index * widths[i] + offset;
    }
    return index;
  };
  return {
    size: widths.reduce((size, width) => size * width, 1),
    dimensions,
    indexOf,
    read(index, into) {
      for (let i = dimensions - 1; i >= 0; i--) {
        const quotient = Math.floor(index / widths[i]);
        into[i] = lower[i] + index - quotient * widths[i];
        index = quotient;
      }
    },
    nearest: (state) =>
      indexOf(state.map((value, i) => Math.min(upper[i], Math.max(lower[i], Math.round(value))))),
  };
}
