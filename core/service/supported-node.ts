// On an older Node, the core would fail midway with a message about some missing function.
if (Number.parseInt(process.versions.node, 10) < 24)
  throw new Error(`Cellward's library needs Node 24 or later, and this is ${process.versions.node}.`);
