// Writes docs/reference.md from the commands and the jobs' schemas.
import { writeFileSync } from 'node:fs';
import { z } from 'zod';
import { program } from '../cli/program.ts';
import { jobSchema, recordJobSchema } from '../core/service/index.ts';

const code = (text) => `\`${text}\``;
const table = (head, rows) =>
  [head, head.map(() => '---'), ...rows]
    .map((row) => `| ${row.map((text) => text.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');

/** Flags that an earlier command has too are only named. */
function commandSections() {
  const seen = new Set();
  return program.commands.flatMap((command) => {
    const help = command.createHelp();
    const rows = command.options.map((option) => [code(option.flags), help.optionDescription(option)]);
    const ownRows = rows.filter((row) => !seen.has(String(row)));
    const shared = command.options
      .filter((_, i) => !ownRows.includes(rows[i]))
      .map(({ long, short }) => code(long ?? short));
    for (const row of ownRows) seen.add(String(row));
    const operands = command.registeredArguments.map((argument) => [code(argument.name()), argument.description]);
    return [
      `### ${code(`cellward ${command.name()} ${command.usage()}`)}`,
      `${command.description().replace(/^./, (first) => first.toUpperCase())}.`,
      table(['Argument', 'Meaning'], [...operands, ...ownRows]),
      ...(shared.length > 0 ? [`As above: ${shared.join(', ')}.`] : []),
    ];
  });
}

function kindOf(node) {
  const choices = node.enum ?? (node.const === undefined ? undefined : [node.const]);
  if (choices) return choices.map(code).join(', ');
  if (node.type === 'array') return `list of ${kindOf(node.items || node.prefixItems[0])}s`;
  return { string: 'text', integer: 'integer', number: 'number', boolean: 'true or false' }[node.type] ?? 'object';
}

/** An object that is met again refers to the first. */
function keyRows(root, seen) {
  const resolved = ({ $ref, ...node }) => ({ ...($ref && root.$defs[$ref.split('/').at(-1)]), ...node });
  const shapesOf = (node) =>
    node.items
      ? shapesOf(resolved(node.items))
      : (node.anyOf ?? node.oneOf ?? [node]).filter((shape) => shape.properties);
  function* rows(shape, stem, isOnlyShape = true) {
    for (const [key, property] of Object.entries(shape.properties)) {
      const node = resolved(property);
      const shapes = shapesOf(node);
      const id = shapes.map((shape) => Object.keys(shape.properties)).join();
      const first = seen.get(id);
      const path = stem + key + (node.items && id ? '[]' : '');
      const isNeeded = isOnlyShape && shape.required?.includes(key);
      const meaning = first ? `As ${code(first)}` : node.description;
      const fallback = ['string', 'number'].includes(typeof node.default) && `By default ${code(node.default)}`;
      yield [code(path) + (isNeeded ? ' \\*' : ''), kindOf(node), [meaning, fallback].filter(Boolean).join('. ')];
      if (!id || first) continue;
      seen.set(id, path);
      for (const shape of shapes) yield* rows(shape, `${path}.`, shapes.length === 1);
    }
  }
  return [...rows(root, '')];
}

export function referenceText() {
  const seen = new Map();
  const keys = (schema) => table(['Key', 'Holds', 'Meaning'], keyRows(z.toJSONSchema(schema, { io: 'input' }), seen));
  const parts = [
    '# Reference',
    'Written by `npm run reference`, from the commands and the schemas. [The command line](command-line.md) explains their use.',
    ...['## Commands', ...commandSections()],
    ...['## A job for tables', 'A key marked \\* must be given, if the object around it is.', keys(jobSchema)],
    ...['## A job for records', keys(recordJobSchema)],
  ];
  return `${parts.join('\n\n')}\n`;
}

if (import.meta.main) writeFileSync('docs/reference.md', referenceText());
