import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { findByBaseName } from '../../core/formats/files.ts';
import { coreIn } from './core.js';

/** A folder with these files in it, removed after the test. Its name has a space and an accent. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'cellward é '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const at = (name) => join(folder, name);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(at(name)), { recursive: true });
    writeFileSync(at(name), content);
  }
  return { folder, at, read: (name) => readFileSync(at(name), 'utf8') };
}

/** A function that calls the application's core, which is closed after the test. */
export function openCore(folder, project) {
  const { call, close } = coreIn(folder, project);
  onTestFinished(close);
  return call;
}

/** Files in memory, handed out a few bytes at a time so that every reader meets split lines and characters. */
export function memoryFiles(contents, pieceSize = 7) {
  return {
    async *read(name) {
      const bytes = Buffer.from(contents[name]);
      for (let at = 0; at < bytes.length; at += pieceSize) yield bytes.subarray(at, at + pieceSize);
    },
    locate: async (mentioned) => findByBaseName(Object.keys(contents), mentioned),
  };
}
