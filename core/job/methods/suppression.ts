import { z } from 'zod';
import type { MethodContext, MethodResult } from '../../protect/method.ts';
import type { Network } from '../../protect/network.ts';
import { auto } from '../../protect/suppression/auto.ts';
import { benders } from '../../protect/suppression/exact/benders.ts';
import { optimal } from '../../protect/suppression/exact/optimal.ts';
import { networkObjection, onNetwork } from '../../protect/suppression/network/on-network.ts';
import { paths } from '../../protect/suppression/network/paths.ts';
import { threePhase } from '../../protect/suppression/network/three-phase.ts';
import { Suppression, type SuppressionOptions } from '../../protect/suppression/suppression.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import { effort, entry, guard, guardFor, inexactCuts, type MethodEntry, type Words } from './entry.ts';

const options = z.object({ effort, guard, inexactCuts });

type Runner = (table: MarkedTable, options: SuppressionOptions, context: MethodContext) => MethodResult;

function suppressionBy(words: Words, runner: Runner): MethodEntry {
  return entry({
    name: 'suppress',
    ...words,
    options,
    standard: (table, chosen) => ({ method: 'suppress', guard: guardFor(table, chosen) }),
    run: (table, chosen, context) =>
      runner(table, { ...chosen, guard: guardFor(table, chosen) }, { ...context, inexactCuts: chosen.inexactCuts }),
  });
}

function suppression(words: Words, algorithm: (run: Suppression) => void): MethodEntry {
  return suppressionBy(words, (...given) => Suppression.run(...given, algorithm));
}

function networkSuppression(words: Words, algorithm: (run: Suppression, network: Network) => void): MethodEntry {
  return {
    ...suppressionBy(words, (...given) => onNetwork(...given, algorithm)),
    objection: (table) => networkObjection(words.algorithm, table),
  };
}

export const SUPPRESSION: readonly MethodEntry[] = [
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
