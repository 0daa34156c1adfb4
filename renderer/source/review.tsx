// What a new edition would change, shown before it is accepted.

import type { InputOf, ResultOf } from '../../core/service/app/host/protocol.ts';
import { Field, FormSelect } from '../ui/controls.tsx';
import { DialogForm } from '../ui/dialogs.tsx';
import { counted } from '../ui/format.ts';
import { windowText, worded } from '../ui/wording.ts';

type Review = ResultOf<'reviewEdition'>;
export type Accepted = Pick<InputOf<'nextPeriod'>, 'placements' | 'period' | 'isOtherData'>;

/** With more, the dialog would be too long to use. The others go where they seem to belong, and can be moved afterwards. */
const MOST_OFFERED = 40;

const fieldOf = (column: string, code: string) => JSON.stringify([column, code]);

function acceptedIn(form: FormData, { newCodes, periods }: Review): Accepted {
  const placements = newCodes
    .flatMap(({ placements }) => placements)
    .flatMap(({ column, code }) => {
      const parent = form.get(fieldOf(column, code));
      return parent === null ? [] : [{ column, code, parent: String(parent) }];
    });
  return periods ? { placements, period: String(form.get('period')), isOtherData: form.has('other') } : { placements };
}

function NewCodes({ column, total, groups, placements }: Review['newCodes'][number]) {
  const options = [
    ['', total] as const,
    ...groups.map(({ code, label }) => [code, `${code} ${label}`.trim()] as const),
  ];
  return (
    <section>
      <h3>Place the new codes of {column}</h3>
      <div className="pairs">
        {placements.slice(0, MOST_OFFERED).map(({ code, parent }) => (
          <FormSelect
            key={code}
            label={`${code} belongs to`}
            name={fieldOf(column, code)}
            defaultValue={parent}
            options={options}
          />
        ))}
      </div>
      {placements.length > MOST_OFFERED && (
        <p className="muted">
          Cellward places {counted(placements.length - MOST_OFFERED, 'further code')} by their spelling. You can move
          them in the hierarchy afterwards.
        </p>
      )}
    </section>
  );
}

function Periods({ suggested, resembles, isEvidentlyOther }: NonNullable<Review['periods']>) {
  return (
    <>
      <Field label="The new period" hint="It is written under the title of each published table.">
        <input name="period" aria-label="The new period" defaultValue={suggested} maxLength={200} autoComplete="off" />
      </Field>
      {resembles && (
        <div className="callout">
          <p>{windowText('edition.period-resembles')}</p>
          <label className="check">
            <input type="checkbox" name="other" defaultChecked={isEvidentlyOther} /> These are other figures, which
            earlier releases need not bind
          </label>
        </div>
      )}
    </>
  );
}

export function ReviewForm({ review, finish }: { review: Review; finish(accepted?: Accepted): void }) {
  const { summary, newCodes, publications, releases, periods } = review;
  return (
    <DialogForm
      action={periods ? 'Add the period' : 'Replace the data'}
      onCancel={() => finish()}
      onSubmit={(form) => finish(acceptedIn(form, review))}
    >
      <div className="review">
        <section>
          {summary.map(worded).map((line) => (
            <p key={line}>{line}</p>
          ))}
        </section>
        {newCodes.map((codes) => (
          <NewCodes key={codes.column} {...codes} />
        ))}
        {publications.map(({ table, name, summary: lines }) => (
          <section key={table}>
            <h3>{name}</h3>
            {lines.map(worded).map((line) => (
              <p key={line}>{line}</p>
            ))}
          </section>
        ))}
        {periods && <Periods {...periods} />}
        {!periods && releases.length > 0 && <p className="callout">{windowText('edition.will-bind', { releases })}</p>}
      </div>
    </DialogForm>
  );
}
