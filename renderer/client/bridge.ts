import type { Bridge, CoreMessage } from '../../core/service/app/host/protocol.ts';

/** Under `cellward serve`, the core is at the other end of a socket. */
function socketBridge(): Bridge {
  const socket = new WebSocket(`ws://${location.host}/core${location.search}`);
  const opened = new Promise((resolve) => socket.addEventListener('open', resolve));
  return {
    send: (request) => void opened.then(() => socket.send(JSON.stringify(request))),
    onMessage(listener) {
      socket.addEventListener('message', ({ data }) => listener(JSON.parse(data) as CoreMessage));
      socket.addEventListener('close', () => listener({ event: 'ended', restarting: false }));
    },
  };
}

export const bridge: Bridge = (window as { cellward?: Bridge }).cellward ?? socketBridge();
