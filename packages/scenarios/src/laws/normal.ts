const ROOT_TWO_PI = 2.5066282746310002;
// The power series loses digits beyond this score, and the continued fraction is slow before it.
const SERIES_REACH = 3;
const FRACTION_DEPTH = 50;

export function normalDensity(score: number): number {
  return Math.exp(-0.5 * score * score) / ROOT_TWO_PI;
}

/** The standard normal distribution function, with full relative accuracy in its lower tail. */
export function normalCdf(score: number): number {
  const size = Math.abs(score);
  if (size < SERIES_REACH) {
    let sum = score;
    for (let term = score, odd = 3; Math.abs(term) > 1e-17; odd += 2) {
      term *= (score * score) / odd;
      sum += term;
    }
    return 0.5 + sum * normalDensity(score);
  }
  let fraction = size;
  for (let depth = FRACTION_DEPTH; depth > 0; depth--) fraction = size + depth / fraction;
  const tail = normalDensity(size) / fraction;
  return score < 0 ? tail : 1 - tail;
}

// Wichura's rational approximations (Applied Statistics algorithm 241): eight coefficients of the
// numerator and eight of the denominator, highest power first.
const CENTRE = [
  2509.0809287301227, 33430.57558358813, 67265.7709270087, 45921.95393154987, 13731.69376550946,
  1971.5909503065513, 133.14166789178438, 3.3871328727963665, 5226.495278852854, 28729.085735721943,
  39307.89580009271, 21213.794301586597, 5394.196021424751, 687.1870074920579, 42.31333070160091, 1,
];
const NEAR_TAIL = [
  7.745450142783414e-4, 0.022723844989269184, 0.2417807251774506, 1.2704582524523684,
  3.6478483247632045, 5.769497221460691, 4.630337846156546, 1.4234371107496835,
  1.0507500716444169e-9, 5.475938084995345e-4, 0.015198666563616457, 0.14810397642748008,
  0.6897673349851, 1.6763848301838038, 2.053191626637759, 1,
];
const FAR_TAIL = [
  2.0103343992922881e-7, 2.7115555687434876e-5, 0.0012426609473880784, 0.026532189526576124,
  0.29656057182850487, 1.7848265399172913, 5.463784911164114, 6.657904643501103,
  2.0442631033899397e-15, 1.421511758316446e-7, 1.8463183175100548e-5, 7.868691311456133e-4,
  0.014875361290850615, 0.1369298809227358, 0.599832206555888, 1,
];

function rational(coefficients: readonly number[], x: number): number {
  let above = 0;
  let below = 0;
  for (let i = 0; i < 8; i++) {
    above = above * x + coefficients[i];
    below = below * x + coefficients[i + 8];
  }
  return above / below;
}

/** The inverse of `normalCdf`. */
export function normalQuantile(probability: number): number {
  const offset = probability - 0.5;
  if (Math.abs(offset) <= 0.425) return offset * rational(CENTRE, 0.180625 - offset * offset);
  const tail = offset < 0 ? probability : 1 - probability;
  if (tail <= 0) return offset * Infinity;
  const depth = Math.sqrt(-Math.log(tail));
  const size = depth <= 5 ? rational(NEAR_TAIL, depth - 1.6) : rational(FAR_TAIL, depth - 5);
  return offset < 0 ? -size : size;
}

/** The score with `below` under it and `above` over it, from whichever kept more digits. */
export function scoreOfTails(below: number, above: number): number {
  return below < above ? normalQuantile(below) : -normalQuantile(above);
}
