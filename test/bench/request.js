import { parseArgs } from 'node:util';

/** The seed of every figure on the page. */
export const PAGE_SEED = 1;

/**
 * Reads `[PART…] [--jobs N]`, `PART INPUT…` or `page`. Only a run of entire parts on the page's seed is stored, since
 * any other would put figures on the page that its text does not describe.
 */
export function readRequest(args, known, seed) {
  const { values, positionals: words } = parseArgs({
    args,
    allowPositionals: true,
    options: { jobs: { type: 'string', default: '1' } },
  });
  const jobs = Number(values.jobs);
  if (!Number.isInteger(jobs) || jobs < 1) throw new Error('--jobs takes the number of parts to run at once.');
  if (words.join() === 'page') return { parts: [], jobs, isStored: true };

  const named = known.filter(({ name }) => words.includes(name));
  const inputs = words.filter((word) => !named.some(({ name }) => name === word));
  if (inputs.length === 0) return { parts: named.length > 0 ? named : known, jobs, isStored: seed === PAGE_SEED };
  if (named.length === 1) return { parts: named, inputs, jobs, isStored: false };
  throw new Error(
    `Name some parts, or one part and its inputs, or "page". The parts are: ${known.map(({ name }) => name).join(', ')}.`,
  );
}
