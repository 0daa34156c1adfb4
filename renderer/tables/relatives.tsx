import type { TableView } from '../client/client.ts';

const named = (names: readonly string[]) => names.map((name) => `“${name}”`).join(', ');

/** Warns of releases that could give this table away, and that its proof does not cover. */
export function Relatives({ view: { relatives }, isBrief }: { view: TableView; isBrief?: boolean }) {
  const { fromOtherFiles, ofOtherColumns } = relatives;
  return (
    <>
      {fromOtherFiles.length > 0 && (
        <p className="callout error full-width">
          This table resembles {named(fromOtherFiles)}, which was released from another file. If that file holds the
          same respondents, as before a correction, the two tables may give each other away. No proof covers that.
        </p>
      )}
      {ofOtherColumns.length > 0 && !isBrief && (
        <p className="callout">
          Another column of these data went out in {named(ofOtherColumns)}. If one column is part of the other, a reader
          can subtract the tables. No proof covers that.
        </p>
      )}
    </>
  );
}
