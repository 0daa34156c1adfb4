// Keeps the window on this machine, and on its own page.
import { app, protocol, type Session } from 'electron';
import { pageFiles, pageHeaders } from '../core/service/app/host/page.ts';

const SCHEME = 'cellward';
export const PAGE = `${SCHEME}://app/`;

/** Must run before the app is ready. */
export function prepareOffline(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.enableSandbox();
  // Chromium's background requests do not pass the request filter, so no host name may resolve, and no proxy is sought.
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND');
  app.commandLine.appendSwitch('no-proxy-server');
  app.on('session-created', (session) => {
    session.setSpellCheckerEnabled(false);
    session.setSpellCheckerLanguages([]);
  });
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
  });
}

export function lockSession(session: Session): void {
  const files = pageFiles();
  session.protocol.handle(SCHEME, ({ url }) => {
    const file = url.startsWith(PAGE) ? files.get(new URL(url).pathname) : undefined;
    return file
      ? new Response(file.text, { headers: { ...pageHeaders(), 'Content-Type': file.type } })
      : new Response(null, { status: 404 });
  });
  session.webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: !url.startsWith(PAGE) }));
  session.on('will-download', (event) => event.preventDefault());
  const isAllowed = (permission: string) => permission === 'clipboard-sanitized-write';
  session.setPermissionRequestHandler((_, permission, answer) => answer(isAllowed(permission)));
  session.setPermissionCheckHandler((_, permission) => isAllowed(permission));
}
