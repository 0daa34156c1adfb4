// Jobs and their options.

import { listed, quoted } from '../phrases.ts';
import type { Message, Section } from '../wording.ts';

export const jobs = {
  /** The schema library words most faults itself, and takes ours as text. */
  'job.invalid': ({ place, fault }: { place: string; fault: string }) => `${place}: ${fault}.`,
  'job.unnamed': 'The job',
  'job.place': ({ source, path }: { source: string; path: string }) => (path ? `${source}, at ${path}` : source),
  'job.other-version': 'this version of Cellward reads jobs of version 1',
  'job.bad-separator': 'a quote or a line end cannot separate fields',
  'job.not-a-pair': 'name two columns, as in region,zone',
  'job.linked-tables-differ':
    'linked tables may differ only in "by". Make this the same as in the first table, or protect this one by itself',
  'job.bad-hierarchy': 'give one of "file", "digits" (whole numbers), "columns" or "tree"',
  'job.unknown-guard': 'the guards are "intervals", "singletons", "full" and "strict"',
  'job.unknown-choice': ({ asked, choices }: { asked: string; choices: readonly string[] }) =>
    `${quoted(asked)} is not in this version, which has: ${listed(choices)}`,
  'job.group-of-one': 'a group of one protects nobody; use 2 or more',

  'method.guard-lacks-data': ({ guard, lack, usual }: { guard: string; lack: Message; usual: string }, { flag, say }) =>
    `The guard "${guard}" needs to know ${say(lack)}, and this table does not say. Start from the records, or use the guard "${usual}"${flag('--guard')}.`,
  'method.cannot-hide': ({ cell }: { cell: string }, { flag }) =>
    `The cell ${cell} is marked as hidden, but this method publishes every cell. Mark it as sensitive or as safe, or use another method${flag('--method')}.`,
  'method.has-no-model': (_: unknown, { flag }) =>
    `This method builds its model cut by cut, so there is none to write. Adjustment and rounding have one${flag('--method')}.`,

  'secret.too-long': ({ file, bytes }: { file: string; bytes: number }, { flag }) =>
    `${file} is too long to be a secret. Name a file of ${bytes} random bytes${flag('--secret')}, or leave it out to use your own secret.`,
  'secret.empty': ({ file, bytes }: { file: string; bytes: number }, { flag }) =>
    `${file} is empty, and so is no secret. Name a file of ${bytes} random bytes${flag('--secret')}, or leave it out to use your own secret.`,
  'secret.not-kept': ({ path }: { path: string }, { flag }) =>
    `No secret could be kept in ${path}, so this run used one of its own and cannot be repeated. Publish only one result of these data. To repeat a run, name a file as the secret${flag('--secret')}.`,
  'secret.short': ({ bytes }: { bytes: number }, { flag }) =>
    `The secret is short enough to be guessed. Use a file of ${bytes} random bytes${flag('--secret')}.`,
} satisfies Section;
