// How an identity or an inequality is written: `costs = wages + other`, `wages <= costs`, `tonnes = 1000 * kilograms`.

import { inputError } from '../data/errors.ts';
import { excerptOf } from '../messages/excerpt.ts';
import { type Identity, withIntegerFactors } from '../table/identities.ts';

const COMPARISON = /^\s*(<=|>=|≤|≥|=)/;
const SIGN = /^\s*([+\-−])/;
const FACTOR = /^\s*(\d+(?:\.\d+)?)\s*[*×]/;
const END_OF_NAME = /^\s*(?:[+\-−<>=≤≥]|$)/;

/** A name may hold any character, signs too. So the text is read by looking for the `names`, the longest first. */
export function parseIdentity(text: string, names: readonly string[]): Identity<string> {
  const longestFirst = names.filter(Boolean).sort((a, b) => b.length - a.length);
  const factors = new Map<string, number>();
  let rest = text;
  let comparison: string | undefined;
  const take = (pattern: RegExp) => {
    const [taken = '', inside] = pattern.exec(rest) ?? [];
    rest = rest.slice(taken.length).trimStart();
    return inside;
  };
  do {
    if (factors.size > 0 && !comparison) comparison = take(COMPARISON);
    const factor = ((take(SIGN) ?? '+') === '+' ? 1 : -1) * Number(take(FACTOR) ?? 1);
    const startsRest = (name: string) =>
      rest.slice(0, name.length).toLowerCase() === name.toLowerCase() && END_OF_NAME.test(rest.slice(name.length));
    const name = longestFirst.find(startsRest);
    const [unknown] = rest.split(/[+\-−<>=≤≥]/);
    if (name === undefined && unknown.trim() === '') throw inputError('identity.malformed', { text });
    if (name === undefined)
      throw inputError('identity.unknown-name', { text, name: unknown.trim(), names: excerptOf(names, 30) });
    factors.set(name, (factors.get(name) ?? 0) + (comparison ? -factor : factor));
    rest = rest.slice(name.length).trimStart();
  } while (rest !== '');
  const turn = comparison === '<=' || comparison === '≤' ? -1 : 1;
  const terms = [...factors].flatMap(([column, factor]) => (factor === 0 ? [] : [{ column, factor: turn * factor }]));
  if (!comparison || terms.length < 2) throw inputError('identity.malformed', { text });
  return withIntegerFactors({ terms, isInequality: comparison !== '=' });
}

/** Every term stands on the side where it is added. In an identity, the plainer side comes first. */
export function identityText({ terms, isInequality }: Identity<string>): string {
  const [lesser, greater] = [-1, 1].map((sign) =>
    terms
      .filter(({ factor }) => sign * factor > 0)
      .map(({ column, factor }) => (Math.abs(factor) === 1 ? column : `${Math.abs(factor)} × ${column}`)),
  );
  const isPlainer =
    lesser.length < greater.length || (lesser.length === greater.length && terms.some(({ factor }) => factor > 1));
  const sides = isInequality || isPlainer ? [lesser, greater] : [greater, lesser];
  return sides.map((side) => side.join(' + ') || '0').join(isInequality ? ' ≤ ' : ' = ');
}
