import { Button, Select } from '../ui/controls.tsx';
import { showTable } from './arrangement.ts';
import type { Pivot } from './pivot.ts';

interface Props {
  table: number;
  /** The names of the publication's tables, and of the measures that can be shown. */
  tables: string[];
  measures: string[];
  pivot: Pivot;
}

/** Chooses the table and the measure that the grid shows. One table of one measure needs no such bar. */
export function SheetBar({ table, tables, measures, pivot }: Props) {
  if (tables.length === 1 && measures.length === 1) return null;
  return (
    <div className="sheetbar">
      {tables.length > 1 && (
        <Select
          label="Table in view"
          value={String(pivot.shown)}
          options={tables.map((name, place) => [String(place), `${place + 1}. ${name}`])}
          onChange={(place) => showTable(table, Number(place))}
        />
      )}
      {measures.length > 1 && (
        <fieldset className="row tabs" aria-label="Measure in view">
          {measures.map((name) => (
            <Button
              key={name}
              tone="quiet"
              aria-pressed={name === pivot.measure}
              onClick={() => pivot.showMeasure(name)}
            >
              {name}
            </Button>
          ))}
        </fieldset>
      )}
    </div>
  );
}
