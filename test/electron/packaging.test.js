import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { PROJECT_ENDING } from '../../core/project/project.ts';

const { validateConfiguration } = createRequire(import.meta.url)('app-builder-lib/out/util/config/config.js');
const config = JSON.parse(readFileSync(new URL('../../build/electron-builder.json', import.meta.url), 'utf8'));
const validate = (candidate) => validateConfiguration(candidate, { isEnabled: false, add() {} });

test("the packaging configuration passes electron-builder's own check, and claims project files", async () => {
  await validate(config);
  await expect(validate({ ...config, fileAsociations: [] })).rejects.toThrow();
  expect(config.fileAssociations.map(({ ext }) => `.${ext}`)).toEqual([PROJECT_ENDING]);
});
