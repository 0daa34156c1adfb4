// The core's utility process.
import { startCore } from '../core/service/app/host/core.ts';
import { FINISH } from '../core/service/app/host/protocol.ts';

const { parentPort } = process;
const core = startCore((message) => parentPort.postMessage(message), process.argv[2]);
parentPort.on('message', ({ data }) =>
  data === FINISH ? void core.finish().finally(() => process.exit()) : void core.handle(data),
);
process.on('SIGTERM', () => {
  core.close();
  process.exit();
});
