import { z } from 'zod';
import { isSameName } from '../data/columns.ts';
import { InputError } from '../data/errors.ts';
import type { TreeNode } from '../data/hierarchy.ts';
import { listed, quoted } from '../data/words.ts';
import { GUARDS } from '../rules/marked.ts';
import { LIMITS, METHODS } from './methods/index.ts';

const text = z.string().min(1);
const amount = z.number().nonnegative();
const percent = z.number().positive().max(100);
const contributors = z.int().min(1).max(50);

export const ENCODINGS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'iso-8859-15',
] as const;

export const inputSchema = z.strictObject({
  file: text.describe('The data, or a JJ problem'),
  format: z
    .enum(['records', 'table', 'jj'])
    .optional()
    .describe(
      'By default a `.jj` file is a JJ problem, and any other holds records unless its metadata or a count says otherwise',
    ),
  sheet: text.optional().describe('The sheet of a workbook that has several'),
  metadata: text.optional().describe('A τ-Argus `.rda` file'),
  names: z.array(text).min(1).optional().describe('The columns of a file without a header'),
  encoding: z.enum(ENCODINGS).optional().describe('By default detected'),
  separator: z
    .string()
    .length(1)
    .regex(/[^"\r\n\uFEFF]/, 'a quote or a line end cannot separate fields')
    .optional()
    .describe('By default detected'),
  decimalMark: z.enum(['.', ',']).optional().describe('By default detected'),
});

const treeNode: z.ZodType<TreeNode, TreeNode> = z.strictObject({
  code: text,
  label: z.string().optional(),
  get children() {
    return z.array(treeNode).optional();
  },
  collapsed: z.boolean().optional().describe('The table shows this node without its detail'),
  holds: z.array(text).optional().describe("The data's codes that a leaf stands for, where they are not just its own"),
});

const hierarchySchema = z.union(
  [
    z.strictObject({
      file: text.describe('An `.hrc` file'),
      lead: text.optional().describe('What marks a level in it'),
    }),
    z.strictObject({
      digits: z.array(z.int().positive()).min(1).describe('The characters that each level adds to a code'),
    }),
    z.strictObject({ columns: z.array(text).min(1).describe('The columns of parents, top first') }),
    z.strictObject({ tree: z.array(treeNode).describe('The nodes beneath the total') }),
  ],
  { error: 'give one of "file", "digits" (whole numbers), "columns" or "tree"' },
);

export const variableSchema = z.strictObject({
  name: text.describe('A column'),
  hierarchy: hierarchySchema.optional().describe('One of `file`, `digits`, `columns` and `tree`'),
  groupings: z
    .array(hierarchySchema)
    .optional()
    .describe("Further hierarchies over the same codes, whose groups may overlap the first one's"),
  recode: z
    .union([z.strictObject({ file: text }), z.strictObject({ levels: z.int().min(1) })])
    .optional()
    .describe('Applied to the hierarchy: a τ-Argus recode `file`, or the number of `levels` to keep'),
  missing: z.array(text).optional().describe('Codes for "unknown"'),
  distance: z
    .array(amount)
    .min(1)
    .optional()
    .describe('For the cost `distance`: the cost at 1, 2, … codes from a sensitive cell'),
  labels: text.optional().describe('A code list file'),
  total: text.optional().describe('The code of its total, by default `Total`'),
});

export const tableSchema = z.strictObject({
  by: z.array(text).default([]).describe('The dimensions'),
  value: text.optional().describe('The column to sum. Without it, records are counted'),
  contributor: text.optional().describe('Who each record belongs to. Without it, each is its own contributor'),
  count: text
    .optional()
    .describe('Makes each row a cell of a ready-made table: the column with its number of contributors'),
  largest: z.array(text).optional().describe("A ready-made table's columns of largest contributions, largest first"),
  status: text.optional().describe("A ready-made table's column of statuses"),
  lowerLevel: text.optional().describe('Its column of lower protection levels'),
  upperLevel: text.optional().describe('Its column of upper protection levels'),
  totals: z
    .enum(['check', 'recompute', 'keep'])
    .optional()
    .describe('What happens to a ready-made total that differs from its parts. By default it is refused'),
  cost: text
    .optional()
    .describe(
      "`value`, `count`, `unit`, `distance`, `inverse`, `inverse-root` or a column. By default the value, or a JJ file's own costs",
    ),
  lambda: z.number().min(0).max(1).optional().describe('Costs are raised to this power; 0 takes ln(cost + 1)'),
  weight: text.optional().describe('Sample weights'),
  shadow: text.optional().describe('The column that the rules judge in place of the value'),
  request: z
    .strictObject({ column: text, codes: z.array(text).min(1).max(2) })
    .optional()
    .describe('The column in which contributors ask for protection, and the one or two codes by which they do'),
  missingIsSafe: z.boolean().optional().describe('No rule applies to a cell with a code for "unknown"'),
  manualRange: amount
    .optional()
    .describe('The level of a cell marked sensitive by hand, in percent of its value. By default 20'),
  prior: z.number().positive().optional().describe('Readers know each value beforehand to within this percentage'),
  conventions: z
    .enum(['cellward', 'tau-argus'])
    .optional()
    .describe("τ-Argus sets contributions against a cell's signed total, and cuts stated levels to the bounds"),
});

const perRecord = z.boolean().optional().describe('Judges records, not contributors');
const share = amount.max(100);

export const ruleSchema = z.discriminatedUnion('rule', [
  z.strictObject({ rule: z.literal('p'), p: percent, q: percent.default(100), n: contributors.default(1), perRecord }),
  z.strictObject({ rule: z.literal('nk'), n: contributors, k: percent, perRecord }),
  z.strictObject({
    rule: z.literal('frequency'),
    minimum: z.int().min(1),
    range: amount,
    perRecord,
    unweighted: z.boolean().optional(),
  }),
  z.strictObject({ rule: z.literal('zero'), range: amount, perRecord }),
  z.strictObject({
    rule: z.literal('request'),
    first: share,
    second: share,
    minimum: z.int().min(0),
    range: amount,
    perRecord,
  }),
]);

export const overrideSchema = z.strictObject({
  cell: z.array(text).min(1).describe("One code for each dimension of any table; for a JJ problem, the cell's number"),
  status: z.enum(['safe', 'sensitive', 'publish', 'hide']).optional(),
  cost: amount.optional(),
  lowerLevel: amount.optional(),
  upperLevel: amount.optional(),
});

export type MethodChoice = { name: string; algorithm: string; [option: string]: unknown } & z.output<typeof LIMITS>;

/** Each algorithm has its own options, so the entry is found first and then judges the rest. */
export function methodSchemaOf(methods: readonly { name: string; algorithm: string; options: z.ZodObject }[]) {
  return z
    .record(z.string(), z.unknown())
    .transform(({ name = methods[0].name, algorithm, ...options }, context): MethodChoice => {
      const family = methods.filter((other) => other.name === name);
      const method = family.find((other) => algorithm === undefined || other.algorithm === algorithm);
      if (!method) {
        const [key, asked, known] =
          family.length > 0 ? (['algorithm', algorithm, family] as const) : (['name', name, methods] as const);
        const message = `${quoted(String(asked))} is not in this version, which has: ${listed([...new Set(known.map((other) => other[key]))])}`;
        context.addIssue({ code: 'custom', path: [key], message });
        return z.NEVER;
      }
      const parsed = z.strictObject({ ...method.options.shape, ...LIMITS.shape }).safeParse(options);
      for (const { path, message } of parsed.error?.issues ?? []) context.addIssue({ code: 'custom', path, message });
      return { name: method.name, algorithm: method.algorithm, ...parsed.data };
    });
}

export const methodSchema = methodSchemaOf(METHODS);

/** Several tables are linked: they share their cells, and are protected as one. */
const tablesSchema = z
  .array(tableSchema)
  .min(1)
  .superRefine(([first, ...others], context) => {
    for (const [i, table] of others.entries()) {
      const key = tableSchema
        .keyof()
        .options.find((key) => key !== 'by' && JSON.stringify(table[key]) !== JSON.stringify(first[key]));
      const message =
        'linked tables may differ only in "by". Make this the same as in the first table, or protect this one by itself';
      if (key) context.addIssue({ code: 'custom', path: [i + 1, key], message });
    }
  });

const described = {
  variables: z.array(variableSchema).default([]).describe('How columns classify'),
  tables: tablesSchema.prefault([{}]).describe('Several are linked, and may differ only in `by`'),
  rules: z
    .array(ruleSchema)
    .default([])
    .describe('The rules of [the guarantee](guarantee.md#rules), with the same parameters'),
  apriori: z
    .array(
      z.strictObject({
        file: text,
        separator: z.string().length(1).optional(),
        ignoreErrors: z.boolean().optional(),
        expandTrivial: z.boolean().optional(),
      }),
    )
    .optional()
    .describe('τ-Argus a priori files, applied in turn before the overrides'),
  overrides: z.array(overrideSchema).default([]).describe('Decisions about single cells'),
};

/** A table from the same input that is out already: how it was made, and the CSV file that shows it. */
export const earlierSchema = z.strictObject({
  name: text,
  published: text.describe('The CSV file that shows it'),
  ...described,
  guard: z.enum(GUARDS).optional(),
  method: z
    .enum(['suppress', 'interval', 'cta', 'round'])
    .optional()
    .describe('By default it hides cells, or gives intervals for them'),
});

/** Everything about one piece of work. The app edits a job, and flags compile to one. */
export const jobSchema = z.strictObject({
  version: z.literal(1, 'this version of Cellward reads jobs of version 1').default(1),
  input: inputSchema,
  ...described,
  method: methodSchema
    .prefault({})
    .describe(
      "`name`, `algorithm`, and the method's flags without their dashes, such as `timeLimit` for `--time-limit`",
    ),
  earlier: z.array(earlierSchema).optional().describe('Releases from the same input that bind this one'),
});

export type Job = z.output<typeof jobSchema>;
export type JobDraft = z.input<typeof jobSchema>;
export type Input = Job['input'];
export type Variable = Job['variables'][number];
export type TableSpec = Job['tables'][number];
export type Override = Job['overrides'][number];
export type Earlier = z.output<typeof earlierSchema>;
export type Encoding = (typeof ENCODINGS)[number];

/** `place` turns the path of a faulty entry into the words by which the user knows it. */
export function validated<Schema extends z.ZodType>(
  schema: Schema,
  draft: unknown,
  place: (path: string) => string,
): z.output<Schema> {
  const parsed = schema.safeParse(draft);
  if (parsed.success) return parsed.data;
  const { path, message } = parsed.error.issues[0];
  throw new InputError(`${place(z.core.toDotPath(path))}: ${message}.`);
}

export function parseJob(draft: unknown, source = 'The job'): Job {
  return validated(jobSchema, draft, (path) => (path ? `${source}, at ${path}` : source));
}

export function isJjInput({ file, format }: Input): boolean {
  return format ? format === 'jj' : /\.jj$/i.test(file);
}

/** The columns by which any of the tables is classified, in the order of the codes that name a cell. */
export function dimensionsOf({ tables }: Pick<Job, 'tables'>): string[] {
  const names = tables.flatMap(({ by }) => by);
  return names.filter((name, i) => names.findIndex((other) => isSameName(other, name)) === i);
}
