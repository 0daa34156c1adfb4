// The core's whole public face.

export { RecordRelease } from '../audit/records.ts';
export { Release } from '../audit/release.ts';
export { InputError } from '../data/errors.ts';
export { parseRules } from '../formats/argus/rule-text.ts';
export { csvField } from '../formats/csv.ts';
export { diskFiles, type Files } from '../formats/files.ts';
export { readJob, readRecordJob } from '../formats/job-file.ts';
export { publishedLines } from '../formats/published.ts';
export type { RecordReport, RiskReport } from '../formats/report/records.ts';
export type { CellRange, Report } from '../formats/report/report.ts';
export { ENCODINGS, type Job, type JobDraft, jobSchema, parseJob, validated } from '../job/job.ts';
export { describeOptions, LIMITS, METHODS, type OptionInfo } from '../job/methods.ts';
export { RECORD_METHODS, type RecordJob, recordJobSchema } from '../job/records.ts';
export { FORMULAS } from '../microdata/risk/formulas.ts';
export type { Risk } from '../microdata/risk/risk.ts';
export type { Progress } from '../protect/method.ts';
export type { Guard, MarkedTable } from '../rules/marked.ts';
export { SOLVER_CHOICES } from '../solve/model/solvers.ts';
export type { Table } from '../table/table.ts';
export { type AuditOptions, auditPattern } from './audit.ts';
export { type BatchOptions, runBatch } from './batch/run.ts';
export { buildTable } from './build-table.ts';
export { runAudit, runProtect, runTabulate } from './commands.ts';
export { entryPoint, packagePath, packageVersion } from './installation.ts';
export { runExportModel, runSolve, type Solved } from './models.ts';
export { type Hooks, type Protection, protectTable } from './protect.ts';
export { runRecords, runRisk } from './records/commands.ts';
