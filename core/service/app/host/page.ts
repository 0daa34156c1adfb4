import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { packagePath } from '../../installation.ts';

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/** The built window's files, by the path of their address. Hosts serve these and nothing else. */
export function pageFiles(): Map<string, { type: string; text: string }> {
  const folder = packagePath('dist', 'renderer');
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => extname(name) in TYPES);
  return new Map(
    names.map((name) => [
      name === 'index.html' ? '/' : `/${name.replaceAll('\\', '/')}`,
      { type: `${TYPES[extname(name)]}; charset=utf-8`, text: readFileSync(join(folder, name), 'utf8') },
    ]),
  );
}

/** The headers with which both hosts serve the window. `connect` is the one address that it may reach, if any. */
export function pageHeaders(connect = "'none'"): Record<string, string> {
  return {
    'Content-Security-Policy': `default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src ${connect}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`,
    'Cross-Origin-Resource-Policy': 'same-origin',
    'Referrer-Policy': 'no-referrer',
    'X-Content-Type-Options': 'nosniff',
    'X-DNS-Prefetch-Control': 'off',
    'Cache-Control': 'no-store',
  };
}
