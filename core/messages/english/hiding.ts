// Suppression and interval protection.

import type { Section } from '../wording.ts';

export const hiding = {
  'suppression.hiding-cells': 'Hiding cells',
  'suppression.hiding-cheaper-cells': 'Hiding cheaper cells',
  'suppression.cleaning-up': 'Publishing what it can',
  'suppression.exchanging-cells': 'Exchanging cells',
  'suppression.finding-bound': 'Finding a lower bound',
  'suppression.repairing': 'Repairing a pattern',
  'suppression.following-paths': 'Following paths',
  'suppression.proving-paths': 'Proving the paths',

  'intervals.finding-witnesses': 'Finding witnesses',
  'intervals.narrowing': 'Narrowing the intervals',

  'hiding.closing-optimality-gap': 'Closing the gap',
  'hiding.completing-guard': 'Completing the guard',

  'suppression.needs-network': ({ algorithm }: { algorithm: string }, { flag }) =>
    `The algorithm "${algorithm}" needs a table that is a network: two dimensions, at most one of them with a hierarchy. ` +
    `This one is not. Use "auto", "benders" or "optimal"${flag('--algorithm')}, which take any table.`,
  'suppression.network-needs-single-cells': (_: unknown, { flag }) =>
    'The network algorithms choose cells one by one, and here some cells must be hidden or published together. ' +
    `Use "auto", "benders" or "optimal"${flag('--algorithm')}.`,
  'suppression.decision-conflict': ({ hidden, published }: { hidden: string; published: string }) =>
    `${hidden} must be hidden and ${published} must be published, but they can only be hidden together. ` +
    'Let the second be hidden.',
} satisfies Section;
