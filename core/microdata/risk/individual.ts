/**
 * Benedetti and Franconi's individual risk of a record whose class has f records in the sample. It is the expectation
 * of 1/F, where the class's size F in the population is negative binomial given f.
 * With p = f / weightSum and q = 1 − p,
 *
 *     r(f) = ∫₀¹ y^(f−1)·p / (p + q·y) dy
 *
 * The usual approximation for large f is not needed, because one of two exact forms always serves:
 *
 *     recurrence   r(1) = −(p/q)·ln p,   r(f + 1) = (p/q)·(1/f − r(f))
 *     series       r(f) = (p/f)·Σ q^j·j!·f! / (f + j)!   over j ≥ 0
 */
export function individualRisk(f: number, weightSum: number): number {
  const p = Math.min(1, f / weightSum);
  const q = 1 - p;
  if (p < 0.4 && f < 30) {
    // The recurrence multiplies errors by p/q, so it is stable while p < q. The series would converge slowly here.
    let risk = (-p / q) * Math.log(p);
    for (let i = 1; i < f; i++) risk = (p / q) * (1 / i - risk);
    return risk;
  }
  let sum = 0;
  for (let j = 1, term = p / f; term > 1e-15 * sum; term *= (q * j) / (f + j++)) sum += term;
  return sum;
}
