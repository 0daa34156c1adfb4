// Rules in τ-Argus's spelling.
import { parseNumber } from '../../data/decimal.ts';
import { InputError, quoted } from '../../data/errors.ts';
import { type Job, ruleSchema, validated } from '../../job/job.ts';

type Rule = Job['rules'][number];

/** Each rule's parameters, by how many are given. */
const SPELLINGS = new Map([
  ['P', { rule: 'p', forms: [['p'], ['p', 'n'], ['p', 'q', 'n']] }],
  ['NK', { rule: 'nk', forms: [['n', 'k']] }],
  ['FREQ', { rule: 'frequency', forms: [['minimum', 'range']] }],
  ['ZERO', { rule: 'zero', forms: [['range']] }],
]);

/** Reads `P(15)` or `NK(2,75)|FREQ(3,30)`. */
export function parseRules(text: string): Rule[] {
  const parts = text.split('|').filter((part) => part.trim() !== '');
  return (parts.length > 0 ? parts : [text]).map((part) => {
    const [, name = '', list = ''] = /^\s*(\w+)\s*\(([^()]*)\)\s*$/.exec(part) ?? [];
    const numbers = list.split(',').map((number) => parseNumber(number.trim()));
    const spelling = SPELLINGS.get(name.toUpperCase());
    const form = spelling?.forms.find((keys) => keys.length === numbers.length);
    if (!spelling || !form || numbers.some(Number.isNaN)) {
      throw new InputError(
        `${quoted(part)} is not a rule that this version knows. Write P(p), P(p,n), P(p,q,n), NK(n,k), FREQ(minimum,range) or ZERO(range).`,
      );
    }
    const draft = { rule: spelling.rule, ...Object.fromEntries(form.map((key, i) => [key, numbers[i]])) };
    return validated(ruleSchema, draft, (key) => `The rule ${part.trim()}, its ${key}`);
  });
}

export function ruleText(rule: Rule): string {
  switch (rule.rule) {
    case 'p':
      return rule.q === 100 ? `P(${rule.p},${rule.n})` : `P(${rule.p},${rule.q},${rule.n})`;
    case 'nk':
      return `NK(${rule.n},${rule.k})`;
    case 'frequency':
      return `FREQ(${rule.minimum},${rule.range})`;
    case 'zero':
      return `ZERO(${rule.range})`;
  }
}
