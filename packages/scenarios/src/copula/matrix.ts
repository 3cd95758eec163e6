/** A square matrix, by rows. */
export type Matrix = readonly (readonly number[])[];

// A remainder this small is rounding, in a matrix whose entries are at most 1.
const ROUNDING = 1e-9;
const PROJECTION_ACCURACY = 1e-7;
// Bounds the work of a repair, in steps × size³; stopping early gives a valid, less near matrix.
const PROJECTION_WORK = 2e7;

export function square(size: number, entry: (i: number, j: number) => number): number[][] {
  const rows = Array.from({ length: size }, () => new Array<number>(size).fill(0));
  for (let i = 0; i < size; i++)
    for (let j = i; j < size; j++) rows[i][j] = rows[j][i] = entry(i, j);
  return rows;
}

export function largestDifference(a: Matrix, b: Matrix): number {
  return a.reduce(
    (most, row, i) => row.reduce((m, entry, j) => Math.max(m, Math.abs(entry - b[i][j])), most),
    0,
  );
}

/**
 * Rows F with F Fᵀ = matrix, or null if it is not positive semidefinite. Cholesky's method with
 * pivoting, so a singular matrix simply has short rows.
 */
export function factorize(matrix: Matrix): number[][] | null {
  const rest = matrix.map((row) => [...row]);
  const factor = matrix.map((): number[] => []);
  let open = matrix.map((_, i) => i);
  while (open.length > 0) {
    const pivot = open.reduce((best, i) => (rest[i][i] > rest[best][best] ? i : best));
    if (rest[pivot][pivot] <= ROUNDING) break;
    const root = Math.sqrt(rest[pivot][pivot]);
    const column = rest[pivot].map((entry) => entry / root);
    for (const i of open) factor[i].push(column[i]);
    open = open.filter((i) => i !== pivot);
    for (const i of open) for (const j of open) rest[i][j] -= column[i] * column[j];
  }
  const exhausted = open.every((i) => open.every((j) => Math.abs(rest[i][j]) <= 100 * ROUNDING));
  return exhausted ? factor : null;
}

function rotate(a: number[], b: number[], cosine: number, sine: number): void {
  for (let k = 0; k < a.length; k++) {
    const first = a[k];
    a[k] = cosine * first - sine * b[k];
    b[k] = sine * first + cosine * b[k];
  }
}

/** The matrix without its negative eigenvalues, found by Jacobi's rotations. */
function positivePart(matrix: Matrix): number[][] {
  const size = matrix.length;
  const a = matrix.map((row) => [...row]);
  const vectors = square(size, (i, j) => Number(i === j));
  for (let turned = true; turned;) {
    turned = false;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        const [first, second, across] = [a[p][p], a[q][q], a[p][q]];
        if (Math.abs(across) < 1e-11) continue;
        turned = true;
        const angle = Math.atan((2 * across) / (second - first)) / 2;
        rotate(a[p], a[q], Math.cos(angle), Math.sin(angle));
        rotate(vectors[p], vectors[q], Math.cos(angle), Math.sin(angle));
        a[p][p] = first - Math.tan(angle) * across;
        a[q][q] = second + Math.tan(angle) * across;
        a[p][q] = a[q][p] = 0;
        for (let k = 0; k < size; k++) {
          a[k][p] = a[p][k];
          a[k][q] = a[q][k];
        }
      }
    }
  }
  return square(size, (i, j) =>
    vectors.reduce((sum, vector, k) => sum + Math.max(0, a[k][k]) * vector[i] * vector[j], 0),
  );
}

/** The correlation matrix nearest to a symmetric one, by Higham's alternating projections. */
export function nearestCorrelation(matrix: Matrix): number[][] {
  const size = matrix.length;
  const shifted = square(size, (i, j) => (i === j ? 1 : matrix[i][j]));
  let positive = positivePart(shifted);
  const settled = (): boolean =>
    positive.every((row, i) => Math.abs(row[i] - 1) < PROJECTION_ACCURACY);
  for (let steps = Math.min(1000, PROJECTION_WORK / size ** 3); steps > 1 && !settled(); steps--) {
    // With Dykstra's correction, a round of both projections changes only the diagonal.
    for (let i = 0; i < size; i++) shifted[i][i] += 1 - positive[i][i];
    positive = positivePart(shifted);
  }
  return square(size, (i, j) =>
    i === j ? 1 : positive[i][j] / Math.sqrt(positive[i][i] * positive[j][j]),
  );
}
