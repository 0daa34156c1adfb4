import type { MarkedTable } from '../../../rules/marked.ts';
import type { MethodContext, MethodResult } from '../../method.ts';
import { type Network, networkOf } from '../../network.ts';
import { Suppression, type SuppressionOptions } from '../suppression.ts';

export function networkObjection(name: string, { problem }: MarkedTable): string | undefined {
  if (networkOf(problem)) return undefined;
  return (
    `The algorithm "${name}" needs a table that is a network: two dimensions, at most one of them with a hierarchy. ` +
    'This one is not. Use "auto", "benders" or "optimal" (--algorithm), which take any table.'
  );
}

/** The papers' network algorithms know only intervals. Their pattern is then completed to the guard asked for; their bound still holds. */
export function onNetwork(
  table: MarkedTable,
  options: SuppressionOptions,
  context: MethodContext,
  algorithm: (run: Suppression, network: Network) => void,
): MethodResult {
  const network = networkOf(table.problem) as Network;
  if (options.guard === 'intervals' && table.others.every(({ guard }) => guard === 'intervals'))
    return Suppression.run(table, options, context, (run) => algorithm(run, network));
  return Suppression.run(table, options, context, (full) => {
    const { cellOf, givenLoss } = full.pattern.reduction;
    // Each better pattern is completed at once, so that a stop finds one that is safe.
    const adopt = (run: Suppression) => {
      const { hidden, reduction } = run.pattern;
      const wanted = new Set(cellOf.filter((_, cell) => hidden[reduction.cellOf[cell]]));
      full.moveTo((cell) => wanted.has(cell));
      if (full.complete('Completing the guard')) full.cleanUp();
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
    // This names the obstacles.
    if (result.status === 'impossible') full.start();
  });
}
