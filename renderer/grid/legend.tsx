import { useState } from 'react';
import type { Shape, TableView } from '../client/client.ts';
import { useIsNarrow } from '../shell/panels.tsx';
import { counted, figure } from '../ui/format.ts';
import { Notes } from '../ui/notes.tsx';

export function Legend({
  shape,
  measure,
  result,
  traits,
  marks: { hiddenMark = 'x', emptyMark = '–' },
  isPublished,
}: {
  shape: Shape;
  measure: string;
  result: TableView['result'];
  traits: TableView['traits'];
  marks: Pick<TableView['presentation'], 'hiddenMark' | 'emptyMark'>;
  isPublished: boolean;
}) {
  const isChanged = result !== undefined && traits.changesValues;
  const place = shape.measures.findIndex(({ name }) => name === measure);
  const { sensitive } = shape.measures[place] ?? shape;
  const secondary = (result?.measures?.[place] ?? result)?.secondary;
  const count = figure(sensitive + (secondary ?? 0));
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
      <span>
        {counted(shape.cells, 'cell')}
        {shape.tables.length > 1 && ` in ${shape.tables.length} tables`}
      </span>
      {isPublished ? (
        !isChanged &&
        place >= 0 && <span>{traits.showsIntervals ? `${count} ranges` : `${hiddenMark} ${count} hidden`}</span>
      ) : (
        <>
          <span className="key sensitive">{figure(sensitive)} sensitive</span>
          {isChanged ? (
            <span className="changes">
              ▲▼ {figure(result?.changed ?? 0)} changed{result?.measures && ' in all measures'}
            </span>
          ) : (
            <span className="key secondary">{secondary === undefined ? '' : figure(secondary)} secondary</span>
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
