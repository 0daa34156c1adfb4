import type { RiskReport } from '../../formats/report/records.ts';
import { groupSizeOf, type RecordJob } from '../../job/records.ts';
import { noted } from '../../messages/noted.ts';
import { riskOf } from '../../microdata/risk/risk.ts';
import type { LoadedRecords } from './load.ts';

export function riskReport({ set, uses, messages }: LoadedRecords, job: RecordJob): RiskReport {
  const options = { k: groupSizeOf(job), missingMeans: job.missingMeans };
  return { ...uses, ...options, ...riskOf(set, options), ...noted(messages) };
}
