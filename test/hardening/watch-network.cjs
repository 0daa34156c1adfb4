// Preloaded into every process and thread: notes each attempt to reach anything, in the file that WATCH_LOG names.
const { appendFileSync } = require('node:fs');

const note = (text) => appendFileSync(process.env.WATCH_LOG, `${text}\n`);

function watch(owner, name) {
  const original = owner[name];
  owner[name] = function (...args) {
    // A server looks up its own address before it listens.
    if (name !== 'lookup' || args[0] !== '127.0.0.1') note(`reaches out by ${name}`);
    return original.apply(this, args);
  };
}

const dns = require('node:dns');
watch(require('node:net').Socket.prototype, 'connect');
for (const name of ['connect', 'send']) watch(require('node:dgram').Socket.prototype, name);
for (const owner of [dns, dns.promises])
  for (const name of ['lookup', 'resolve', 'resolve4', 'resolve6']) watch(owner, name);
watch(globalThis, 'fetch');
note(require('node:worker_threads').isMainThread ? 'process' : 'thread');
