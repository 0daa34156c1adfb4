import { expect, test } from 'vitest';
import * as library from '../../../core/service/index.ts';

// Programs are written against these. Names may be added, but none may go.
const PUBLISHED = `ENCODINGS FORMULAS InputError LIMITS METHODS RECORD_METHODS RecordRelease Release SOLVER_CHOICES
auditPattern buildTable csvField describeOptions diskFiles entryPoint jobSchema mayLogLoss
packagePath packageVersion parseJob parseRules protectTable publishedLines readJob readRecordJob
recordJobSchema runAudit runBatch runExportModel runProtect runRecords runRisk runSolve runTabulate
validated`;

test('the library keeps every name that it has published', () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(PUBLISHED.split(/\s+/)));
});
