// On an older Node, the core would fail midway with a message about some missing function.

import { words } from '../messages/message.ts';
import { oldestNode } from './installation.ts';

if (process.versions.node.localeCompare(oldestNode(), 'en', { numeric: true }) < 0)
  throw new Error(words('system.node-too-old', { needed: oldestNode(), found: process.versions.node }));
