import { act, type Shape } from '../client/client.ts';
import { Check } from '../ui/controls.tsx';

/** Lets the user confirm or deny that two columns of linked or released tables classify one thing. */
export function Relations({ table, relations }: { table: number; relations: Shape['relations'] }) {
  if (relations.length === 0) return null;
  return (
    <fieldset className="field full-width">
      <legend>Columns that classify one thing, so that a reader can subtract one’s classes from the other’s</legend>
      <div className="row wraps">
        {relations.map(({ columns, isRelated, isStated }) => (
          <Check
            key={columns.join()}
            checked={isRelated}
            onChange={(checked) => act('setRelation', { table, columns, isRelated: checked })}
          >
            {columns.join(' and ')}
            {isRelated && !isStated && <span className="muted"> (detected)</span>}
          </Check>
        ))}
      </div>
    </fieldset>
  );
}
