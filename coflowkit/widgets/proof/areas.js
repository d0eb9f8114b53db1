// @ts-check
// Areas under and above a curve X that is straight between whole times. X[t] is its height at time t.

/**
 * @param {number[]} X
 * @returns {number} C*: the area of the staircase, by constraint (3)
 */
export function staircase(X) {
  return X.reduce((sum, height) => sum + 1 - height, 0);
}

/**
 * @param {number[]} X
 * @param {number} lam
 * @returns {number} C*(λ): when the curve reaches that height
 */
export function reaches(X, lam) {
  const t = X.findIndex((height) => height >= lam);
  return t - (X[t] - lam) / (X[t] - X[t - 1]);
}

/**
 * E[C] is the sum over n of the chance that the coflow is not done at time n. It is not, when the
 * curve at time n·λ is still below λ; and λ lies between a and b with the chance b² − a².
 * @param {number[]} X
 * @returns {number}
 */
export function expected(X) {
  const LAST = 3000;
  let sum = 1;
  for (let n = 1; n <= LAST; n++) {
    for (let t = 0; t < Math.min(n, X.length - 1); t++) {
      // In this slot the curve's lead over λ changes linearly, from `before` to `after`.
      const [before, after] = [X[t] - t / n, X[t + 1] - (t + 1) / n];
      if (before >= -1e-12 && after >= -1e-12) continue;
      const crossing = t + before / (before - after);
      const [a, b] = [before > 0 ? crossing : t, after > 0 ? crossing : t + 1];
      sum += (b * b - a * a) / (n * n);
    }
  }
  return sum + X.findLastIndex((height) => height === 0) ** 2 / LAST;
}
