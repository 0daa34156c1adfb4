// The core's utility process.
import { startCore } from '../core/service/app/host/core.ts';

const { parentPort } = process;
const core = startCore((message) => parentPort.postMessage(message), process.argv[2]);
parentPort.on('message', ({ data }) => void core.handle(data));
process.on('SIGTERM', () => {
  core.close();
  process.exit();
});
