import { useState } from 'react';
import type { Shape, TableView } from '../client/client.ts';
import { useIsNarrow } from '../shell/panels.tsx';
import { counted, figure } from '../ui/format.ts';
import { Notes } from '../ui/notes.tsx';

export function Legend({
  shape,
  result,
  traits,
  marks: { hiddenMark = 'x', emptyMark = '–' },
  isPublished,
}: {
  shape: Shape;
  result: TableView['result'];
  traits: TableView['traits'];
  marks: Pick<TableView['presentation'], 'hiddenMark' | 'emptyMark'>;
  isPublished: boolean;
}) {
  const isChanged = result !== undefined && traits.changesValues;
  const count = figure(shape.sensitive + (result?.secondary ?? 0));
  const notes = isPublished ? [] : (result ?? shape).messages;
  const [chosen, setChosen] = useState<boolean>();
  const isNarrow = useIsNarrow();
  const showsNotes = chosen ?? !isNarrow;
  return (
    <footer className="legend">
      {showsNotes && notes.length > 0 && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it.
        <section className="notes" aria-label="Notes" tabIndex={0}>
          <Notes notes={notes} />
        </section>
      )}
      {notes.length > 0 && (
        <button type="button" aria-expanded={showsNotes} onClick={() => setChosen(!showsNotes)}>
          {showsNotes ? 'Fold' : 'Show'} {counted(notes.length, 'note')}
        </button>
      )}
      <span>{counted(shape.cells, 'cell')}</span>
      {isPublished ? (
        !isChanged && <span>{traits.showsIntervals ? `${count} ranges` : `${hiddenMark} ${count} hidden`}</span>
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
      <span>
        {emptyMark} {figure(shape.empty)} empty
      </span>
      <span className="end">{isPublished ? 'The figures as published' : 'True values: confidential'}</span>
    </footer>
  );
}
