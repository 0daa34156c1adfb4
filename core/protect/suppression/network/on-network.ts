import { inputError } from '../../../data/errors.ts';
import { type Message, message } from '../../../messages/message.ts';
import type { MarkedTable } from '../../../rules/marked.ts';
import type { MethodContext, MethodResult } from '../../method.ts';
import { type Network, networkOf } from '../../network.ts';
import { groupsOf } from '../problem/groups.ts';
import { Suppression, type SuppressionOptions } from '../suppression.ts';

export function networkObjection(algorithm: string, { problem }: MarkedTable): Message | undefined {
  return networkOf(problem) ? undefined : message('suppression.needs-network', { algorithm });
}

/**
 * Runs one of the papers' network algorithms. They know only the guard `intervals`, so their pattern is then completed to
 * the guard that was asked for. Their lower bound still holds. They price each arc by itself, and so cannot serve a
 * decision that owns several cells.
 */
export function onNetwork(
  table: MarkedTable,
  options: SuppressionOptions,
  context: MethodContext,
  algorithm: (run: Suppression, network: Network) => void,
): MethodResult {
  if (groupsOf(table, options.decisionOf).length > 0) throw inputError('suppression.network-needs-single-cells');
  const network = networkOf(table.problem) as Network;
  if (options.guard === 'intervals' && table.others.every(({ guard }) => guard === 'intervals'))
    return Suppression.run(table, options, context, (run) => algorithm(run, network));
  return Suppression.run(table, options, context, (full) => {
    const { cellOf, decisions, givenLoss } = full.workspace.reduction;
    // Each better pattern is completed at once, so that a stop finds one that is safe.
    const adopt = (run: Suppression) => {
      const { pattern, reduction } = run.workspace;
      const hidden = cellOf.filter((here, cell) => here >= 0 && pattern.hidesCell(reduction.cellOf[cell]));
      const wanted = new Set(hidden.map((cell) => decisions.of[cell]));
      full.moveTo((decision) => wanted.has(decision));
      if (full.complete(message('hiding.completing-guard'))) full.cleanUp();
    };
    const onProgress: MethodContext['onProgress'] = (progress) => full.relay(progress);
    const result = Suppression.run(
      { ...table, others: [] },
      { ...options, guard: 'intervals' },
      { ...context, onProgress },
      (run) => {
        run.onBetter = () => adopt(run);
        algorithm(run, network);
      },
    );
    if (result.status === 'protected') full.raiseBound((result.lowerBound ?? 0) - givenLoss);
    // The full run then fails too, and names the obstacles under its own guard.
    if (result.status === 'impossible') full.start();
  });
}
