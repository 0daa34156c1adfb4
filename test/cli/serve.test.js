import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { get } from 'node:http';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { BIN, cellward } from '../support/cli.js';
import { scratch } from '../support/files.js';

async function serve(folder, ...args) {
  const child = spawn(process.execPath, [BIN, 'serve', '--no-open', ...args], {
    env: { CELLWARD_HOME: folder },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(child, 'exit');
  onTestFinished(() => child.kill() && ended);
  const [line] = await once(createInterface(child.stdout), 'line');
  return { address: new URL(line), child, ended };
}

async function statusOf(url, headers = {}) {
  const [response] = await once(get(url, { headers }), 'response');
  response.resume();
  return response.statusCode;
}

function socketOpens(url, headers = {}) {
  const socket = new WebSocket(url, { headers });
  return new Promise((resolve) => socket.on('open', () => resolve(true)).on('error', () => resolve(false))).finally(
    () => socket.terminate(),
  );
}

test('it prints its address, and refuses a missing token, a foreign Host and a foreign Origin', async () => {
  const { address, child, ended } = await serve(scratch().folder);
  const { origin, host, port, search } = address;
  expect(address.href).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{48}$/);
  const page = await fetch(address);
  expect([page.status, page.headers.get('content-security-policy')]).toEqual([
    200,
    expect.stringMatching(/^default-src 'none'; script-src 'self'; style-src 'self';/),
  ]);
  expect(await socketOpens(`ws://${host}/core${search}`, { Origin: origin })).toBe(true);

  const refused = [
    ['', {}],
    ['?token=', {}],
    [`?token=${'0'.repeat(48)}`, {}],
    [search, { Host: `elsewhere.example:${port}` }],
    [search, { Origin: 'http://elsewhere.example' }],
    [search, { Origin: 'null' }],
  ];
  for (const [query, headers] of refused) {
    expect(await statusOf(`${origin}/${query}`, headers)).toBe(403);
    expect(await socketOpens(`ws://${host}/core${query}`, headers)).toBe(false);
  }
  expect(await statusOf(`${origin}/..%2f..%2fpackage.json${search}`)).toBe(404);

  // Bound to every address, it would answer at this other loopback one too.
  if (process.platform === 'linux')
    await expect(once(connect(Number(port), '127.0.0.2'), 'connect')).rejects.toThrow('ECONNREFUSED');
  child.kill();
  expect((await ended)[0]).toBe(0);
});

test('it creates the project that it is given; a taken port, an open project and a foreign file are refused', async () => {
  const { folder, at } = scratch({ 'data.csv': 'a,b\n'.repeat(50) });
  const { address } = await serve(folder, at('new.cellward'));
  expect(existsSync(at('new.cellward'))).toBe(true);
  const socket = new WebSocket(`ws://${address.host}/core${address.search}`);
  await once(socket, 'open');
  socket.send(JSON.stringify({ id: '1', operation: 'state', input: {} }));
  await once(socket, 'message');
  socket.close();

  const refusal = (...args) =>
    cellward(['serve', '--no-open', ...args], { env: { CELLWARD_HOME: folder }, timeout: 60_000 });
  expect(refusal('--port', address.port)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Choose another with --port'),
  });
  expect(refusal(at('new.cellward'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is open in another window'),
  });
  expect(refusal(at('data.csv'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is not a Cellward project'),
  });
});
