// The SDMX-CSV file that an office transmits to another: every true value, with the reason why it is confidential.

import type { Presentation, SdmxFlag } from '../../job/presentation.ts';
import { Status } from '../../table/problem.ts';
import { causeAt, type Patterned } from '../argus/output/confidential.ts';
import { Figures } from '../published/figures.ts';
import { observationLines } from './sdmx.ts';

/** A sensitive cell is flagged by the rule that sets its protection level. */
function flagOf(patterned: Patterned, cell: number): SdmxFlag {
  if (patterned.table.problem.status[cell] !== Status.sensitive) return patterned.hidden[cell] ? 'secondary' : 'free';
  const rule = causeAt(patterned, cell)?.rule;
  if (rule?.rule === 'frequency') return 'frequency';
  if (rule?.rule === 'nk' && rule.n <= 2) return rule.n === 1 ? 'dominanceByOne' : 'dominanceByTwo';
  return rule?.rule === 'nk' || rule?.rule === 'p' ? 'concentration' : 'otherSensitive';
}

export function transmissionLines(patterned: Patterned, presentation: Presentation = {}): Generator<string> {
  const { layout, problem } = patterned.table;
  const figures = new Figures(problem.decimals, presentation);
  const observations = layout.keys
    .entries()
    .map(([cell, key]) => ({ key, figure: figures.text(problem.value[cell]), flag: flagOf(patterned, cell) }));
  return observationLines(layout, presentation, observations);
}
