export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function clamp(value: number, lower: number, upper: number): number {
  return Math.max(lower, Math.min(upper, value));
}

/** A solver for a small square system, by elimination with row pivoting. Singular gives non-finite. */
export function factorize(
  matrix: readonly (readonly number[])[],
): (right: readonly number[]) => number[] {
  const size = matrix.length;
  const rows = matrix.map((row) => [...row]);
  const order = rows.map((_, i) => i);
  for (let k = 0; k < size; k++) {
    let pivot = k;
    for (let i = k + 1; i < size; i++)
      if (Math.abs(rows[i][k]) > Math.abs(rows[pivot][k])) pivot = i;
    [rows[k], rows[pivot], order[k], order[pivot]] = [rows[pivot], rows[k], order[pivot], order[k]];
    const top = rows[k];
    for (let i = k + 1; i < size; i++) {
      const row = rows[i];
      const factor = (row[k] /= top[k]);
      for (let j = k + 1; j < size; j++) row[j] -= factor * top[j];
    }
  }
  return (right) => {
    const x = order.map((i) => right[i]);
    for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) x[i] -= rows[i][j] * x[j];
    for (let i = size - 1; i >= 0; i--) {
      for (let j = i + 1; j < size; j++) x[i] -= rows[i][j] * x[j];
      x[i] /= rows[i][i];
    }
    return x;
  };
}
