// Carvalho and Almeida, "A three-phase algorithm for the cell suppression problem in two-dimensional statistical tables".

import { message } from '../../../messages/message.ts';
import { membersOf } from '../../../table/equations.ts';
import { Status } from '../../../table/problem.ts';
import type { Network } from '../../network.ts';
import type { Master } from '../../witnesses/master.ts';
import { IntegerMaster } from '../exact/integer-master.ts';
import { addCuts, judge, solveMaster } from '../exact/judge.ts';
import type { Suppression } from '../suppression.ts';
import { MOST_FLOW_COLUMNS } from '../tuning.ts';
import { followPaths } from './paths.ts';

export function threePhase(run: Suppression, network: Network): void {
  const { duties } = run.workspace;
  const proving = message('suppression.proving-paths');
  followPaths(run, network);
  if (!run.complete(proving)) return;
  run.cleanUp();
  // The master problem starts from the paper's pattern and volume conditions, eqs. (5) to (10).
  using master = new IntegerMaster(run);
  if (run.isOpen) run.relaxation.solve();
  master.follow(run.relaxation);
  const withFlow = new Set<number>();
  while (master.program.columnCount < MOST_FLOW_COLUMNS) {
    // Phase 1: the integer relaxation.
    const choice = solveMaster(run, master);
    if (!choice?.values) return;
    run.raiseBound(choice.bound);
    if (master.addPartners(choice.values) > 0) continue;
    const faults = run.isOpen ? judge(run, choice.values) : undefined;
    if (!faults?.length) return;

    // Phase 2: the path heuristic with those cells free, and a clean-up.
    const noted = followPaths(run, network);
    if (run.complete(proving)) run.cleanUp();

    // Phase 3: a flow for each level that needed another cell. The other faults give cuts.
    const fresh = faults.filter(({ duty }) => duties.amount(duty) !== 0 && !withFlow.has(duty));
    const wanted = fresh.filter(({ duty }) => noted.has(duty));
    for (const { duty } of wanted.length > 0 ? wanted : fresh) {
      if (master.program.columnCount < MOST_FLOW_COLUMNS) addFlow(run, master, duty);
      withFlow.add(duty);
    }
    addCuts(
      run,
      master,
      faults.filter((fault) => !fresh.includes(fault)),
    );
  }
}

/**
 * Adds a witness for one duty to the master problem: eqs. (11) to (13), with the move by an amount a scaled to 1.
 *
 *     A (z⁺ − z⁻) = 0,   z[pinned] = sign(a),   0 ≤ z±[i] ≤ min(1, room±[i] / |a|)·x[d(i)]
 */
function addFlow({ workspace }: Suppression, master: Master, duty: number): void {
  const { duties, decisions, cells, reduction } = workspace;
  const { program } = master;
  const [pinned, amount] = [duties.cell(duty), duties.amount(duty)];
  const flows = Array.from(cells.status, (status, cell) => {
    if (cell === pinned || status === Status.fixed || master.isRuledOut(decisions.of[cell])) return [];
    return [1, -1].flatMap((sign) => {
      const capacity = Math.min(1, (sign > 0 ? cells.above : cells.below)[cell] / Math.abs(amount));
      if (capacity === 0) return [];
      const column = program.addColumn(0, capacity, false);
      if (status === Status.safe)
        program.addRow(
          {
            indices: Int32Array.of(master.column(decisions.of[cell]), column),
            values: Float64Array.of(Math.max(capacity, 1e-6), -1),
          },
          0,
        );
      return [{ column, sign }];
    });
  });
  const { lines } = reduction;
  for (let line = 0; line < lines.rowCount; line++) {
    const members = [...membersOf(lines, line)];
    const coefficient = (i: number) => lines.values[lines.starts[line] + i];
    const terms = members.flatMap((cell, i) => flows[cell].map(({ column, sign }) => [column, sign * coefficient(i)]));
    const supply = members.includes(pinned) ? -Math.sign(amount) * coefficient(members.indexOf(pinned)) : 0;
    program.addRow(
      { indices: Int32Array.from(terms, ([column]) => column), values: Float64Array.from(terms, ([, value]) => value) },
      supply,
      supply,
    );
  }
}
