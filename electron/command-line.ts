// The command line of the installed application. The fuses forbid running Electron as Node, so `bin/cellward` starts the
// application itself with a switch. Chromium starts only once the main module has loaded, so it never needs a display.
import { pathToFileURL } from 'node:url';
import { unpacked } from './unpacked.ts';

export async function runCommandLine(): Promise<never> {
  await import(pathToFileURL(unpacked('../cli/main.js')).href);
  // Exiting drops output that a pipe has not read yet, so wait until both streams are flushed.
  for (const stream of [process.stdout, process.stderr]) await new Promise((resolve) => stream.write('', resolve));
  process.exit(Number(process.exitCode ?? 0));
}
