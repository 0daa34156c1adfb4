import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readPattern } from '../../core/formats/published/read.ts';
import { compileBatch } from '../../core/service/batch/compile.ts';
import { auditPattern, buildTable, diskFiles, protectTable } from '../../core/service/index.ts';
import { ARGUS_CASES, copyCase } from '../support/argus.js';

function verdict({ safe, underProtected, exposedToInsider, exposedUnions }) {
  const faults = { 'under-protected': underProtected, insiders: exposedToInsider, unions: exposedUnions };
  return safe
    ? 'safe'
    : Object.entries(faults)
        .flatMap(([name, count]) => (count ? [`${count} ${name}`] : []))
        .join(', ');
}

/** Our loss beside τ-Argus's under each guard, with our audit's verdict on its pattern. */
export async function argus(folder) {
  const rows = [];
  for (const known of ARGUS_CASES) {
    const into = mkdtempSync(join(folder, 'case-'));
    const { batch, theirs } = copyCase(known, into);
    writeFileSync(join(into, 'theirs.txt'), theirs);
    const [{ job }] = (await compileBatch(diskFiles, batch)).tables;
    const table = await buildTable(job, diskFiles);
    const { hidden } = await readPattern(diskFiles, join(into, 'theirs.txt'), table);
    const row = { case: `${known[0]}/${known[2].replace(/(_Out.*)?\.\w+$/, '')}` };
    for (const guard of ['intervals', 'full']) {
      const guarded = { ...job, method: { ...job.method, guard } };
      const audited = await auditPattern(table, guarded, hidden, { ranges: 'failing' });
      const { safe, loss } = (await protectTable(table, guarded)).report;
      if (audited.safe && !(safe && loss <= audited.loss * (1 + 1e-12))) process.exitCode = 1;
      Object.assign(row, {
        "τ-Argus's loss": audited.loss,
        [`its pattern, ${guard}`]: verdict(audited),
        [`our loss, ${guard}`]: safe ? loss : 'no safe result',
      });
    }
    rows.push(row);
  }
  return rows;
}
