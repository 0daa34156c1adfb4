import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    env: {
      // Hundreds of processes are started, and this spares each the compiling.
      NODE_COMPILE_CACHE: join(import.meta.dirname, 'node_modules/.cache/node'),
      // The test files keep every core busy already. Threads have a test of their own.
      CELLWARD_THREADS: '1',
    },
    setupFiles: ['test/support/setup.js'],
    // A guard against hangs, not a measure of speed.
    testTimeout: 180_000,
    hookTimeout: 120_000,
    maxWorkers: 3,
    // Node runs the source as it is. Vite's module wrappers make the solver's loops several times slower.
    experimental: { viteModuleRunner: false },
    expect: { requireAssertions: true, poll: { timeout: 30_000 } },
  },
});
