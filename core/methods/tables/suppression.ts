import { z } from 'zod';
import { PROVED_TOGETHER } from '../../audit/earlier-releases.ts';
import { auditSuppression } from '../../audit/methods/hidden-cells.ts';
import { message } from '../../messages/message.ts';
import type { MethodContext, MethodResult } from '../../protect/method.ts';
import type { Network } from '../../protect/network.ts';
import { auto } from '../../protect/suppression/auto.ts';
import { benders } from '../../protect/suppression/exact/benders.ts';
import { optimal } from '../../protect/suppression/exact/optimal.ts';
import { networkObjection, onNetwork } from '../../protect/suppression/network/on-network.ts';
import { paths } from '../../protect/suppression/network/paths.ts';
import { threePhase } from '../../protect/suppression/network/three-phase.ts';
import { Suppression, type SuppressionOptions } from '../../protect/suppression/suppression.ts';
import type { HidingStandard, SuppressionClaim } from '../../rules/claim.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import { type AlgorithmLabels, effort, guard, guardFor, inexactCuts } from '../options.ts';
import { type TableAlgorithm, tableMethod } from './entry.ts';

const options = z.object({ effort, guard, inexactCuts });

type Runner = (table: MarkedTable, options: SuppressionOptions, context: MethodContext) => MethodResult;

type Algorithm = TableAlgorithm<z.output<typeof options>>;

function suppressionBy(labels: AlgorithmLabels, runner: Runner): Algorithm {
  return {
    ...labels,
    run: (table, chosen, context) =>
      runner(
        table,
        { ...chosen, guard: guardFor(table, chosen), decisionOf: table.decisionOf },
        { ...context, inexactCuts: chosen.inexactCuts },
      ),
  };
}

function suppression(labels: AlgorithmLabels, algorithm: (run: Suppression) => void): Algorithm {
  return suppressionBy(labels, (...given) => Suppression.run(...given, algorithm));
}

function networkSuppression(
  labels: AlgorithmLabels,
  algorithm: (run: Suppression, network: Network) => void,
): Algorithm {
  return {
    ...suppressionBy(labels, (...given) => onNetwork(...given, algorithm)),
    objection: (table) => networkObjection(labels.algorithm, table),
  };
}

const algorithms = [
  suppression(
    {
      algorithm: 'auto',
      title: 'Automatic',
      description: 'Hides the sensitive cells, and as little else as keeps them from being worked out.',
    },
    auto,
  ),
  suppression(
    {
      algorithm: 'optimal',
      title: 'The least possible',
      description:
        'Goes on until no cheaper pattern can exist. Practical for two-way tables, and for small ones of any shape.',
    },
    optimal,
  ),
  networkSuppression(
    {
      algorithm: 'paths',
      title: 'Shortest paths',
      description: "Castro's heuristic, for two-way tables with at most one hierarchy.",
    },
    paths,
  ),
  networkSuppression(
    {
      algorithm: 'three-phase',
      title: 'Three-phase',
      description: "Carvalho and Almeida's exact method, for two-way tables with at most one hierarchy.",
    },
    threePhase,
  ),
  suppression(
    {
      algorithm: 'benders',
      title: 'Stabilized Benders',
      description: "Baena, Castro and Frangioni's exact method, for tables of any shape.",
    },
    benders,
  ),
];

export const SUPPRESSION = tableMethod({
  name: 'suppress',
  options,
  algorithms,
  standard: (table, chosen): HidingStandard => ({ method: 'suppress', guard: guardFor(table, chosen) }),
  claimOf: ({ hidden, witnesses, ranges, published }): SuppressionClaim | undefined =>
    ranges || published ? undefined : { kind: 'suppression', hidden, witnesses },
  audit: auditSuppression,
  verdict: (guard) => ({ verdict: 'proved safe', meaning: message('guard.meaning', { guard }) }),
  earlierReleases: PROVED_TOGETHER,
  sharesPatterns: true,
  words: {
    title: 'Hide cells',
    shortName: 'suppress',
    prospect: message('suppress.prospect'),
    effect: ({ sensitive, secondary }) => message('suppress.effect', { sensitive, secondary }),
    secondaryStatus: message('suppress.secondary-status'),
  },
  legend: {
    key: (_, { hiddenMark, emptyMark }) => message('suppress.legend', { hiddenMark, emptyMark }),
    about: message('suppress.about'),
  },
});
