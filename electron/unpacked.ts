import { join } from 'node:path';

/** A module's path outside the asar archive, where its threads, WebAssembly and native module are plain files. */
export const unpacked = (fromHere: string): string =>
  join(import.meta.dirname, fromHere).replace(/app\.asar(?=[\\/]dist[\\/])/, 'app.asar.unpacked');
