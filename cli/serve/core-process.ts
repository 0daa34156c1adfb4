// The core's process under `cellward serve`.

import { startCore } from '../../core/service/app/host/core.ts';
import { FINISH, type Request } from '../../core/service/app/host/protocol.ts';

const core = startCore((message) => process.connected && process.send?.(message), process.argv[2]);
process.on('message', (request: Request | typeof FINISH) =>
  request === FINISH ? void core.finish().finally(() => process.exit()) : void core.handle(request),
);
for (const ending of ['disconnect', 'SIGTERM', 'SIGINT']) {
  process.on(ending, () => {
    core.close();
    process.exit();
  });
}
