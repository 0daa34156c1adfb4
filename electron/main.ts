// Electron's entry point: the window, or with `--command-line` the command line.
import { app } from 'electron';

if (app.commandLine.hasSwitch('command-line')) await (await import('./command-line.ts')).runCommandLine();
else await import('./shell.ts');
