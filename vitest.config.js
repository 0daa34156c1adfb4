import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

/** The tests of the command line that also run with Windows' Node. */
const UNDER_WINE = ['test/windows/*.test.js', 'test/cli/{contract,repeats,records.long,models.long}.test.js'];

export default defineConfig({
  test: {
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
    projects: [
      // `npm test` runs the first, and `npm run test:long` the others.
      {
        extends: true,
        test: {
          name: 'quick',
          include: ['test/**/*.test.js'],
          exclude: ['**/*.long.test.js', 'test/{desktop,windows}/**'],
        },
      },
      {
        extends: true,
        test: { name: 'long', include: ['test/**/*.long.test.js'], testTimeout: 600_000, hookTimeout: 600_000 },
      },
      {
        extends: true,
        test: { name: 'desktop', include: ['test/desktop/*.test.js'], globalSetup: 'test/desktop/runtime.js' },
      },
      {
        extends: true,
        test: {
          name: 'wine',
          include: UNDER_WINE,
          globalSetup: 'test/windows/wine.js',
          env: { CELLWARD_UNDER_WINE: '1' },
        },
      },
    ],
  },
});
