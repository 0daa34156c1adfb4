import type { Shape, TableView } from '../client/client.ts';
import { counted, figure } from '../ui/format.ts';
import { Notes } from '../ui/notes.tsx';

export function Legend({
  shape,
  result,
  isPublished,
}: {
  shape: Shape;
  result: TableView['result'];
  isPublished: boolean;
}) {
  const isChanged = result?.changed !== undefined;
  const count = figure(shape.sensitive + (result?.secondary ?? 0));
  return (
    <footer className="legend">
      {!isPublished && <Notes notes={result?.notes ?? shape.notes} />}
      <span>{counted(shape.cells, 'cell')}</span>
      {isPublished ? (
        !isChanged && <span>{result?.method?.name === 'interval' ? `${count} ranges` : `x ${count} hidden`}</span>
      ) : (
        <>
          <span className="key sensitive">{figure(shape.sensitive)} sensitive</span>
          {isChanged ? (
            <span className="changes">▲▼ {figure(result?.changed ?? 0)} changed</span>
          ) : (
            <span className="key secondary">{result ? figure(result.secondary) : ''} secondary</span>
          )}
          <span className="key fixed">must publish</span>
        </>
      )}
      <span>– {figure(shape.empty)} empty</span>
      <span className="end">{isPublished ? 'Exactly as published' : 'True values: confidential'}</span>
    </footer>
  );
}
