import { expect, test } from 'vitest';
import { auditRecords, RecordRelease } from '../../../core/audit/records.ts';
import { say } from '../../../core/messages/message.ts';
import { recordMethodNamed } from '../../../core/methods/records/index.ts';
import { releaseRecords } from '../../../core/service/records/release.ts';
import { memoryFiles } from '../../support/files.js';
import { loadedFrom } from '../../support/records.js';

const standard = { k: 2, records: 4, header: ['a', 'b'], keys: [0] };

test('groups are counted on the text, across its pieces', async () => {
  const release = await auditRecords(['a,b\nx,1\n"y,\nz",2\n', '"y,\nz",3\nx,4\n'], standard);
  expect(release).toMatchObject({ groups: 2, smallestGroup: 2 });
});

test.each([
  ['a,b\nx,1\nx,2\n1,3\n1.0,4\n', 'a group has 1 records'],
  ['a,b\nx,1\nx,2\ny,3\ny ,4\n', 'a group has 1 records'],
  ['a,b\nx,1\nx,2\n', 'there are 2 records'],
  ['a,b\nx,1\nx,2,id\nx,3\nx,4\n', 'record 2 has other columns'],
  ['a,id\nx,1\nx,2\nx,3\nx,4\n', 'the header'],
  ['a,b\nx,1\nx,2\nx,3\nx,"4\n', 'not well-formed'],
])('%j is refused', async (text, fault) => {
  expect(say(await auditRecords([text], standard))).toContain(fault);
});

test('nothing but the audit makes a release', () => {
  expect(() => new RecordRelease(Symbol('sealed by the audit'), ['a\n'], 1, 1)).toThrow('Only the audit');
  expect(() => RecordRelease.textOf({ groups: 1 })).toThrow('Only a release made by the audit');
});

test('a claim with a group that is too small makes no release', async () => {
  const { file, loaded, job } = await loadedFrom(memoryFiles({ 'data.csv': 'a\n1\n2\n3\n4\n' }), ['a'], { k: 2 });
  const claim = { kind: 'groups', groupOf: Int32Array.of(0, 0, 0, 1) };
  expect(say(await releaseRecords(file, loaded, job, claim))).toContain('a group has 1 records');
});

test.each([[[0, 0, 1]], [[0, 0, 9, 9]], [[0, 0, -1, -1]]])(
  'the stored groups %j are no claim on four records',
  (groups) => {
    expect(recordMethodNamed('anonymize').unpack(Int32Array.from(groups), 4)).toBeUndefined();
  },
);
