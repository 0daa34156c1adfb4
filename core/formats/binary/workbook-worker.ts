// The thread in which a workbook is parsed.
import { parentPort, workerData } from 'node:worker_threads';
import readWorkbook from 'read-excel-file/universal';
import { cellText } from './values.ts';
import type { Sheet } from './workbook.ts';

// The library halves its chunks whenever one takes 7 ms, and copies all rows after each. On a long sheet the copying alone takes
// longer, and the chunks shrink until its stack overflows. With this thread's clock stopped, they grow instead.
Date.now = () => 0;

const sheets = await readWorkbook(workerData as ArrayBuffer);
parentPort?.postMessage(
  sheets.map(({ sheet, data }): Sheet => ({ name: sheet, rows: data.map((row) => row.map(cellText)) })),
);
