// Loaded ahead of the command line, to say how much memory it took.
import { isMainThread } from 'node:worker_threads';

if (isMainThread) process.on('exit', () => console.error(`peak ${Math.round(process.resourceUsage().maxRSS / 1024)}`));
