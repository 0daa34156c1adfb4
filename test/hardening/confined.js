// node confined.js PROJECT STEPS: prints the outcome of each step, done without root's right to write anywhere.
import Database from 'better-sqlite3';
import iconv from 'iconv-lite';
import { coreIn } from '../support/core.js';

const [project, steps] = process.argv.slice(2);
// The native module and the code pages load on first use, perhaps from a folder that only root may read.
new Database(':memory:').close();
iconv.encodingExists('utf-8');
if (process.getuid() === 0) process.setuid(65534);
const { call, close } = coreIn(`${project}.profile`, project);
const outcomes = [(await call('state')).fault ?? 'opened'];
for (const step of JSON.parse(steps))
  outcomes.push(
    await call(...step).then(
      () => 'done',
      ({ message }) => message,
    ),
  );
close();
console.log(JSON.stringify(outcomes));
