// On an older Node, the core would fail midway with a message about some missing function.
import { oldestNode } from './installation.ts';

if (process.versions.node.localeCompare(oldestNode(), 'en', { numeric: true }) < 0)
  throw new Error(`Cellward's library needs Node ${oldestNode()} or later, and this is ${process.versions.node}.`);
