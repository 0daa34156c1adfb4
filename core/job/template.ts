// An office's template: classifications and rules, without any data, decision or file name.

import { z } from 'zod';
import { words } from '../messages/message.ts';
import { text } from './fields.ts';
import { ruleSchema } from './rule.ts';
import { variableSchema } from './variable.ts';

const namesNoFile = (part: object | undefined) => part === undefined || !('file' in part);

const classificationSchema = variableSchema
  .extend({
    labels: z
      .array(z.tuple([text, z.string()]))
      .optional()
      .describe('Pairs of a code and its label'),
  })
  .refine(
    ({ hierarchy, groupings = [], recode }) => [hierarchy, recode, ...groupings].every(namesNoFile),
    words('template.names-a-file'),
  );

export const templateSchema = z.strictObject({
  template: z.literal(1, words('template.not-a-template')),
  variables: z.array(classificationSchema).default([]),
  rules: z.array(ruleSchema).default([]),
});

export type Template = z.output<typeof templateSchema>;
