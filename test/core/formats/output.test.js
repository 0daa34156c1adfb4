import { mkdirSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkOutputs, writeOutputs } from '../../../core/formats/output.ts';
import { scratch } from '../../support/files.js';

test('if one file cannot get its name, the others are as they were, and the log entry is struck', async () => {
  const { at, read, folder } = scratch({ 'old.csv': 'last year' });
  const outputs = ['old.csv', 'new.csv', 'blocked.csv'].map((name) => ({
    path: at(name),
    content: ['now'],
    confidential: false,
  }));
  let isLogged = false;
  const log = async () => {
    mkdirSync(at('blocked.csv/inside'), { recursive: true });
    isLogged = true;
    return () => {
      isLogged = false;
    };
  };
  await expect(writeOutputs(outputs, log)).rejects.toThrow(/Cannot write .*blocked\.csv/);
  expect([readdirSync(folder), read('old.csv'), isLogged]).toEqual([['blocked.csv', 'old.csv'], 'last year', false]);
});

test('outputs that differ only in letter case are refused', async () => {
  const { at } = scratch();
  await expect(checkOutputs([at('Table.csv'), at('table.CSV')], [])).rejects.toThrow('differ in more than letter case');
});
