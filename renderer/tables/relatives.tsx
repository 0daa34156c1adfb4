import type { TableView } from '../client/client.ts';
import { windowText } from '../ui/wording.ts';

/** Warns of releases that could give this table away, and that its proof does not cover. */
export function Relatives({ view: { relatives } }: { view: TableView }) {
  const { fromOtherFiles: releases } = relatives;
  return (
    releases.length > 0 && <p className="callout error full-width">{windowText('edition.data-lost', { releases })}</p>
  );
}
