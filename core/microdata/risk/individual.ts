/**
 * Benedetti and Franconi's individual risk: the expected 1/F, where the population's count F is negative binomial given the
 * sample's f and p = f/(sum of weights). That is ∫₀¹ y^(f−1)·p/(p + qy) dy with q = 1 − p, worked out here without approximation.
 */
export function individualRisk(f: number, weights: number): number {
  const p = Math.min(1, f / weights);
  const q = 1 - p;
  if (p < 0.4 && f < 30) {
    // Upward in f, which is stable while p < q.
    let risk = (-p / q) * Math.log(p);
    for (let i = 1; i < f; i++) risk = (p / q) * (1 / i - risk);
    return risk;
  }
  let sum = 0;
  for (let j = 1, term = p / f; term > 1e-15 * sum; term *= (q * j) / (f + j++)) sum += term;
  return sum;
}
