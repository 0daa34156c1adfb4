// Loaded ahead of the command line, to say how much memory it took.
import { isMainThread } from 'node:worker_threads';
import { peakKilobytes } from '../support/memory.js';

if (isMainThread) process.on('exit', () => console.error(`peak ${Math.round(peakKilobytes() / 1024)}`));
