/** A constant plus multiples of a node's random parameters. */
export class RandomQuantity {
  constructor(
    readonly constant: number,
    readonly terms: readonly (readonly [weight: number, parameter: string])[],
  ) {}

  /** This quantity multiplied by a number. */
  times(factor: number): RandomQuantity {
    const terms = this.terms.map(([weight, parameter]) => [weight * factor, parameter] as const);
    return new RandomQuantity(this.constant * factor, terms);
  }

  /** The sum with a number, or with another quantity of the same node. */
  plus(other: Quantity): RandomQuantity {
    return typeof other === "number"
      ? new RandomQuantity(this.constant + other, this.terms)
      : new RandomQuantity(this.constant + other.constant, [...this.terms, ...other.terms]);
  }
}

/** Any cost, bound, coefficient or limit: a number, or something random. */
export type Quantity = number | RandomQuantity;
