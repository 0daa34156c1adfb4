// The measures of a publication, on the Table step.

import type { TableView } from '../client/client.ts';
import { Check, SelectField } from '../ui/controls.tsx';
import { MenuButton } from '../ui/menu.tsx';
import { windowText } from '../ui/wording.ts';
import { type Columns, type Drafted, namesWith } from './draft.ts';

/** With more amounts than this, those that are not chosen are in a menu. */
const MOST_CHECK_BOXES = 8;

type Props = Drafted & { view: TableView; columns: Columns };

export function FirstMeasure({ view, columns, draft: { amounts, hasCount }, edit }: Props) {
  const choose = (value: string) =>
    value === ''
      ? edit({ amounts: [], hasCount: true })
      : edit({
          // An amount that is shown already only moves to the front.
          amounts: [...new Set([value, ...amounts.slice(amounts.includes(value) ? 0 : 1)])],
          hasCount: hasCount && amounts.length > 0,
        });
  return (
    <SelectField
      label="Each cell shows"
      hint="The column that is summed in each cell, or else the count."
      value={amounts[0] ?? ''}
      options={[
        ...namesWith(['amount'], columns, ...amounts).map((name) => [name, `Sum of ${name}`] as const),
        ['', view.isReadyMade ? 'Number of contributors' : 'Number of records'],
      ]}
      onChange={choose}
    />
  );
}

export function FurtherMeasures({ view, columns, draft, edit }: Props) {
  const { amounts, hasCount, withHoldings, spec } = draft;
  const { takes } = view;
  const others = namesWith(['amount'], columns, ...amounts).filter(
    (name) => amounts.indexOf(name) > 0 || (name !== amounts[0] && name !== spec.weight),
  );
  const boxed = others.length > MOST_CHECK_BOXES ? amounts.slice(1) : others;
  const inMenu = others.filter((name) => !boxed.includes(name));
  const set = (name: string, isShown: boolean) =>
    edit({ amounts: isShown ? [...amounts, name] : amounts.filter((other) => other !== name) });
  const offersHoldings = !view.isReadyMade && spec.contributor !== undefined;
  if (others.length === 0 && amounts.length === 0 && !offersHoldings) return null;
  return (
    <fieldset className="field" title={takes.severalMeasures ? undefined : windowText('measure.method-takes-one')}>
      <legend>{takes.severalMeasures ? 'And also' : 'And also (not with this method)'}</legend>
      <div className="row wraps measures">
        {boxed.map((name) => (
          <Check
            key={name}
            checked={amounts.includes(name)}
            isBarred={!takes.severalMeasures}
            onChange={(isShown) => set(name, isShown)}
          >
            {name}
          </Check>
        ))}
        {inMenu.length > 0 && (
          <MenuButton
            label="Add an amount"
            entries={inMenu.map((name) => ({
              label: name,
              action: () => set(name, true),
              disabled: !takes.severalMeasures,
            }))}
            quiet
          />
        )}
        {amounts.length > 0 && (
          <Check
            checked={hasCount}
            isBarred={!takes.severalMeasures}
            onChange={(checked) => edit({ hasCount: checked })}
          >
            the count
          </Check>
        )}
        {offersHoldings && (
          <Check
            checked={withHoldings}
            isBarred={!takes.holdings}
            onChange={(checked) => edit({ withHoldings: checked })}
          >
            the number of holdings
          </Check>
        )}
      </div>
    </fieldset>
  );
}
