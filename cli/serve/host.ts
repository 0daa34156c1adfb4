import { type ChildProcess, fork } from 'node:child_process';
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import { words } from '../../core/messages/message.ts';
import { pageFiles, pageHeaders } from '../../core/service/app/host/page.ts';
import type { CoreMessage } from '../../core/service/app/host/protocol.ts';
import { type LaunchCore, Supervisor } from '../../core/service/app/host/supervisor.ts';
import { entryPoint, inputError } from '../../core/service/index.ts';

const LOOPBACK = '127.0.0.1';
const LARGEST_MESSAGE = 64 << 20;

export interface Host {
  /** With its token. */
  readonly address: string;
  /** The core's process id, which changes when it is restarted. */
  readonly corePid: number | undefined;
  /** Settles once the core has ended, and so has let go of the project. */
  close(): Promise<void>;
}

/** Serves the window to a browser on this machine, and relays its messages to a core in a process of its own. */
export async function startHost(port: number, project?: string): Promise<Host> {
  const token = randomBytes(24).toString('hex');
  const files = pageFiles();
  const server = createServer();
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    throw inputError('serve.cannot-listen', { port, errorCode: (error as NodeJS.ErrnoException).code });
  }
  const host = `${LOOPBACK}:${(server.address() as AddressInfo).port}`;

  /** The path asked for, unless the request may have come from another user, another site or a rebound name. */
  function admitted({ url = '', headers }: IncomingMessage): string | undefined {
    const address = URL.parse(url, `http://${host}`);
    const given = Buffer.from(address?.searchParams.get('token') ?? '');
    const hasToken = given.length === token.length && timingSafeEqual(given, Buffer.from(token));
    const isOurs = headers.host === host && (headers.origin === undefined || headers.origin === `http://${host}`);
    return hasToken && isOurs ? address?.pathname : undefined;
  }

  server.on('request', (request, response) => {
    const path = admitted(request);
    const file = path === undefined ? undefined : files.get(path);
    response.writeHead(file ? 200 : path ? 404 : 403, {
      ...pageHeaders(`ws://${host}`),
      'Content-Type': file?.type ?? 'text/plain',
    });
    if (!file) response.end(words(path ? 'serve.not-found' : 'serve.refused'));
    // The token goes in each address, not in a cookie, which every other port of this machine would be sent too.
    else response.end(path === '/' ? file.text.replace(/"(\.\/[^"]+)"/g, `"$1?token=${token}"`) : file.text);
  });

  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_MESSAGE });
  let core: ChildProcess;
  const launchCore: LaunchCore = (path, { onMessage, onExit }) => {
    const child = fork(entryPoint('./core-process', import.meta.url), path ? [path] : [], { execArgv: [] });
    core = child;
    // A message to a core that has just died is answered by the news of its end.
    child
      .on('message', onMessage)
      .on('exit', onExit)
      .on('error', () => {});
    return { post: (request) => child.send(request), kill: () => child.kill('SIGKILL') };
  };
  const deliver = (message: CoreMessage) => {
    for (const socket of sockets.clients) socket.send(JSON.stringify(message));
  };
  const supervisor = new Supervisor(launchCore, deliver, project);

  server.on('upgrade', (request, connection, head) => {
    connection.on('error', () => connection.destroy());
    if (admitted(request) !== '/core')
      return void connection.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
    sockets.handleUpgrade(request, connection, head, (socket) => {
      socket.on('error', () => socket.terminate());
      socket.on('message', (data) => {
        try {
          const { id, operation, input } = JSON.parse(String(data));
          supervisor.post({ id, operation, input });
        } catch {
          socket.close(1007);
        }
      });
    });
  });

  return {
    address: `http://${host}/?token=${token}`,
    get corePid() {
      return core.pid;
    },
    async close() {
      const stopped = supervisor.stop();
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
      await stopped;
    },
  };
}
