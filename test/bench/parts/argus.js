import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readPattern } from '../../../core/formats/published/read.ts';
import { compileBatch } from '../../../core/service/batch/compile.ts';
import { auditPattern, buildTable, diskFiles, protectTable } from '../../../core/service/index.ts';
import { ARGUS_CASES, copyCase } from '../../support/argus.js';
import { chosenFrom } from '../inputs.js';

const CASES = Object.fromEntries(
  ARGUS_CASES.map((known) => [`${known[0]}/${known[2].replace(/(_Out.*)?\.\w+$/, '')}`, known]),
);

function verdict({ safe, underProtected, exposedToInsider, exposedUnions }) {
  const faults = { 'under-protected': underProtected, insiders: exposedToInsider, unions: exposedUnions };
  return safe
    ? 'safe'
    : Object.entries(faults)
        .flatMap(([name, count]) => (count ? [`${count} ${name}`] : []))
        .join(', ');
}

export const argus = {
  name: 'argus',
  title: "Loss beside τ-Argus's",
  about: [
    `This part runs each public case for which τ-Argus's output is known: τ-Argus's own sample, three tests with holdings,
    and the examples of SAS2Argus and rtauargus. Cellward audits τ-Argus's pattern under two guards, and protects the same
    table under each. A count of insiders is the number of sensitive cells that an insider can work out, or narrow to
    within their levels. The part fails if τ-Argus's pattern passes a guard and ours loses more under that guard.`,
  ],
  inputs: Object.keys(CASES),
  minutes: 1,
  isUntimed: true,
  async *measure(name, { folder, fail }) {
    const { batch, theirs } = copyCase(chosenFrom(CASES, name), folder);
    writeFileSync(join(folder, 'theirs.txt'), theirs);
    const [{ job }] = (await compileBatch(diskFiles, batch)).tables;
    const table = await buildTable(job, diskFiles);
    const { hidden } = await readPattern(diskFiles, join(folder, 'theirs.txt'), table);
    const row = { Case: name };
    for (const guard of ['intervals', 'full']) {
      const guarded = { ...job, method: { ...job.method, guard } };
      const audited = await auditPattern(table, guarded, hidden, { ranges: 'failing' });
      const { safe, loss } = (await protectTable(table, guarded)).report;
      if (audited.safe && !(safe && loss <= audited.loss * (1 + 1e-12)))
        fail(`τ-Argus's pattern is the better under \`${guard}\``);
      Object.assign(row, {
        "τ-Argus's loss": audited.loss,
        [`Its pattern, \`${guard}\``]: verdict(audited),
        [`Our loss, \`${guard}\``]: safe ? loss : 'no safe result',
      });
    }
    yield row;
  },
  // Findings are shown only if the part did not fail.
  findings: () => "Wherever τ-Argus's pattern passes a guard, ours loses no more under the same guard.",
};
