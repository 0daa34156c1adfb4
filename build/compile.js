// Builds dist/: the core and its two hosts with the TypeScript compiler, the window with Vite.
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import react from '@vitejs/plugin-react';
import { build } from 'vite';
import { noticesText } from './notices.js';

rmSync('dist', { recursive: true, force: true });
if (spawnSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' }).status !== 0)
  process.exit(1);
await build({
  configFile: false,
  root: 'renderer',
  base: './',
  logLevel: 'warn',
  plugins: [react()],
  // Nothing is inlined, so that the content security policy needs no exception.
  build: {
    outDir: '../dist/renderer',
    emptyOutDir: true,
    assetsInlineLimit: 0,
    license: { fileName: 'licences.md' },
    modulePreload: false,
    chunkSizeWarningLimit: 2000,
  },
});
writeFileSync('dist/NOTICES.md', noticesText(readFileSync('dist/renderer/licences.md', 'utf8')));
// For the About dialog. electron-builder leaves out of the application whatever it also copies beside it, as it does those two.
writeFileSync('dist/licences.txt', ['LICENSE', 'dist/NOTICES.md'].map((path) => readFileSync(path, 'utf8')).join('\n'));
rmSync('dist/renderer/licences.md');
