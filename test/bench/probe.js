// Loaded ahead of the command line, to say how much memory it took and when it first had a safe result.
import { isMainThread } from 'node:worker_threads';
import { peakKilobytes } from '../support/memory.js';

if (isMainThread)
  process.on('exit', () => {
    const [first] = performance.getEntriesByName('first safe result');
    const figures = {
      MB: Math.round(peakKilobytes() / 1024),
      firstSeconds: first && Math.round(first.startTime) / 1000,
    };
    console.error(`probe ${JSON.stringify(figures)}`);
  });
