// What the operating system refuses, and where outputs may be written.

import { type Excerpt, listedExcerpt } from '../../excerpt.ts';
import type { Message, Section } from '../../wording.ts';

const FILE_FAULTS = {
  missing: 'there is no such file or folder. Check the name',
  'not-in-a-folder': 'part of that path is not a folder. Check the name',
  folder: 'that is a folder. Name a file',
  denied: 'permission was denied. Choose another place, or ask for access',
  'denied-or-in-use': 'permission was denied, or another program has it open. Close it there, or choose another place',
  'in-use': 'another program has it open. Close it there',
  'read-only': 'that disk is read-only. Choose another place',
  'disk-full': 'the disk is full. Free some space, or choose another place',
  'quota-full': 'your share of the disk is full. Free some space, or choose another place',
  'too-large': 'the file is too large for that disk. Choose another place',
  'name-too-long': 'the name is too long. Use a shorter one',
};

/** Why a file cannot be read or written. */
export type FileFault = keyof typeof FILE_FAULTS;

const OUTPUT_KINDS = {
  table: 'the table',
  'published-table': 'the published table',
  'published-records': 'the published records',
  report: 'the report',
  model: 'the model',
};

export type OutputKind = keyof typeof OUTPUT_KINDS;

type Access = { action: 'read' | 'write'; path: string };

export const disk = {
  'file.inaccessible': ({ action, path, cause }: Access & { cause: FileFault }) =>
    `Cannot ${action} ${path}: ${FILE_FAULTS[cause]}.`,
  'file.system-error': ({ action, path, errno }: Access & { errno: string }) =>
    `Cannot ${action} ${path}: the system reports ${errno}.`,
  'file.not-ordinary': ({ path }: { path: string }) =>
    `Cannot read ${path}: it is not an ordinary file. Save the data to a file first.`,

  'output.differs-only-in-case': ({ path, other }: { path: string; other: string }) =>
    `Cannot write both ${path} and ${other}: on Windows and macOS they are one file. Choose names that differ in more than letter case.`,
  'output.already-used': ({ path }: { path: string }) =>
    `Cannot write ${path}: this job already uses that file. Choose another name.`,
  'output.not-a-file': ({ path }: { path: string }) =>
    `Cannot write ${path}: that is a folder or a device. Name a file.`,
  'output.partly-written': ({ fault, written }: { fault: Message; written: Excerpt }, { say }) =>
    `${say(fault)} These were already written, and do not match the older files beside them: ${listedExcerpt(written)}.`,
  'output.unknown-ending': ({ path, kind, endings }: { path: string; kind: OutputKind; endings: readonly string[] }) =>
    `Cannot tell in which form to write ${path}. End the name of ${OUTPUT_KINDS[kind]} in ${endings.join(' or ')}.`,
  'output.sample-exists': ({ path }: { path: string }) => `${path} is there already. Name another folder.`,

  'system.out-of-memory':
    'There is not enough memory for this job. Use fewer or coarser dimensions, or split the table into linked ones.',
  'system.node-too-old': ({ needed, found }: { needed: string; found: string }) =>
    `Cellward's library needs Node ${needed} or later, and this is ${found}.`,
} satisfies Section;
