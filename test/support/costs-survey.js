// A small invented survey, for the tests of publications.

/**
 * Five firms in each cell of area × size, and costs = wages + other. One firm has nearly all the wages of N × s1,
 * and one nearly all the other costs of S × s2. Neither dominates the costs.
 */
export function costsSurvey() {
  const rows = ['N', 'S', 'W'].flatMap((area, a) =>
    ['s1', 's2', 's3'].flatMap((size, s) =>
      [0, 1, 2, 3, 4].map((firm) => {
        const usual = 100 + 7 * a + 11 * s + firm * (a + 3);
        const wages = a === 0 && s === 0 ? (firm === 0 ? 90 : 1) : usual + 0.5;
        const other = a === 1 && s === 1 ? (firm === 0 ? 90 : 1) : 2 * usual + firm ** 2 + s * firm;
        return [area, size, firm % 2 ? 'odd' : 'even', wages + other, wages, other].join();
      }),
    ),
  );
  return `area,size,kind,costs,wages,other\n${rows.join('\n')}`;
}
