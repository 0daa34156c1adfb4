// Files of records: their columns, their risk, their protection and their release.

import { z } from 'zod';
import { RecordRelease } from '../../../audit/records.ts';
import { InputError, inputError } from '../../../data/errors.ts';
import { recordReportHtml } from '../../../formats/report/records.ts';
import { isJjInput } from '../../../job/input.ts';
import { message } from '../../../messages/message.ts';
import { describeMethods } from '../../../methods/describe.ts';
import { RECORD_METHODS, recordMethodNamed } from '../../../methods/records/index.ts';
import { FORMULAS } from '../../../microdata/risk/formulas.ts';
import { entryIn, recordSettingsSchema } from '../../../project/document.ts';
import { freeName, subjectsIn } from '../../../project/names.ts';
import { id, name, outputPath } from '../fields.ts';
import { columnsSuiting, firstRecordSettings } from '../intake/record-roles.ts';
import { dataOf } from '../open/binding.ts';
import type { RecordResult } from '../open/open-records.ts';
import { confidentialForm } from '../output/log-forms.ts';
import { checkNamedConfidential, jobOutputs, writeAndLog } from '../output/writing.ts';
import { othersReleased, recordsView } from '../views/records.ts';
import { change, query } from './operation.ts';

const { shape: settings } = recordSettingsSchema;

function needed(result: RecordResult | undefined): RecordResult {
  if (!result) throw inputError('request.records-not-protected');
  return result;
}

export const recordOperations = {
  recordMethods: query({}, () => describeMethods(RECORD_METHODS, (name) => recordMethodNamed(name).title)),
  riskFormulas: query({}, () => FORMULAS),

  addRecords: change({ dataset: id }, async ({ open }, input) => {
    const dataset = entryIn(open.document.datasets, input.dataset);
    if (isJjInput(dataset.input)) throw inputError('request.not-records', { dataset: dataset.name });
    const first = await firstRecordSettings((await open.dataset(dataset)).file, dataset);
    const records = open.project.history.freshId;
    open.edit(message('undo.add-records'), (document) => {
      const { recordFiles } = document;
      recordFiles.push({
        id: records,
        name: freeName(subjectsIn(document), `Records ${recordFiles.length + 1}`),
        dataset: dataset.id,
        settings: first,
      });
    });
    return records;
  }),

  renameRecords: change({ records: id, name }, ({ open }, input) =>
    open.edit(message('undo.rename-records'), (document) => {
      entryIn(document.recordFiles, input.records).name = freeName(subjectsIn(document), input.name, input.records);
    }),
  ),

  removeRecords: change({ records: id }, ({ open }, { records }) =>
    open.edit(message('undo.remove-records'), (document) => {
      document.recordFiles = document.recordFiles.filter((entry) => entry.id !== records);
    }),
  ),

  setRecordColumns: change(
    { records: id, columns: settings.columns, missingMeans: settings.missingMeans },
    ({ open }, { records, ...changes }) =>
      open.edit(
        message('undo.change-columns'),
        (document) => void Object.assign(entryIn(document.recordFiles, records).settings, changes),
      ),
  ),

  /** Some methods take only numbers as keys, so a change of method may also change the columns' roles. */
  setRecordMethod: change({ records: id, method: settings.method }, async ({ open }, { records, method }) => {
    const { dataset, job } = open.records.entries(records);
    const columns =
      method.name === job.method.name
        ? job.columns
        : await columnsSuiting(method.name, job.columns, (await open.dataset(dataset)).file, dataset);
    open.edit(
      message('undo.change-method'),
      (document) => void Object.assign(entryIn(document.recordFiles, records).settings, { method, columns }),
    );
  }),

  /** Everything about a file of records. One that cannot be loaded says why in `fault`. */
  records: query({ records: id }, ({ open }, { records }) => recordsView(open, records)),

  lossCurve: query({ records: id }, ({ open }, { records }) => open.records.curve(records)),

  /** Answers when the run is over. */
  protectRecords: query({ records: id }, async (workspace, { records }) => {
    const { open } = workspace;
    const { entry, job, fingerprint } = open.records.entries(records);
    const loaded = await open.records.loaded(records);
    if (open !== workspace.open) return;
    await workspace.perform(records, 'records', { loaded, job }, ({ claim, ...outcome }) => {
      const packed = claim && recordMethodNamed(job.method.name).pack(claim);
      workspace.open.project.results.addRecordRun({ records, fingerprint, settings: entry.settings, outcome, packed });
    });
  }),

  /** Writes exactly the text that the audit has checked. */
  releaseRecords: change({ records: id, path: outputPath }, async ({ open }, { records, path }) => {
    const { entry, dataset } = open.records.entries(records);
    const { run, release } = needed(await open.records.result(records));
    const { objection } = othersReleased(open, records, run);
    if (objection) throw new InputError(objection);
    await writeAndLog(
      open,
      [{ path, content: RecordRelease.textOf(release), confidential: false }],
      { name: entry.name, form: 'records', run },
      { kind: 'records', data: dataOf(open.project, dataset) },
    );
  }),

  exportRecordsConfidential: change(
    { records: id, form: z.enum(['report', 'job']), path: outputPath, understood: z.literal(true) },
    async ({ open }, { records, form, path }) => {
      checkNamedConfidential(path);
      const { entry, dataset, job } = open.records.entries(records);
      const result = await open.records.result(records);
      const outputs =
        form === 'job'
          ? await jobOutputs(open, dataset, job, result?.report, path)
          : [
              {
                path,
                content: [recordReportHtml(result?.report ?? (await open.records.risk(records)))],
                confidential: true,
              },
            ];
      await writeAndLog(open, outputs, { name: entry.name, form: confidentialForm(form), run: result?.run });
    },
  ),
};
