import type { Risk } from '../../core/service/index.ts';
import { useQuery } from '../client/client.ts';
import { figure } from '../ui/format.ts';
import { Rows } from '../ui/rows.tsx';

const shortly = (value: number) =>
  Math.abs(value) < 100 ? value.toLocaleString('en', { maximumSignificantDigits: 3 }) : figure(value, 0);

/** Each figure's name opens its formula. */
export function RiskTable({ before, after }: { before: Risk; after?: Risk | undefined }) {
  const { data: formulas = [] } = useQuery('riskFormulas', {});
  return (
    <table className="plain risk" aria-label="Risk figures">
      {after && (
        <thead>
          <tr>
            <td />
            <th scope="col">Before</th>
            <th scope="col">After</th>
          </tr>
        </thead>
      )}
      <tbody>
        {formulas
          .filter(({ key }) => before[key] !== undefined)
          .map(({ key, title, formula }) => (
            <tr key={key}>
              <th scope="row">
                <details>
                  <summary>{title}</summary>
                  <p className="muted">{formula}</p>
                </details>
              </th>
              <td className="number">{shortly(before[key] ?? 0)}</td>
              {after && <td className="number">{shortly(after[key] ?? 0)}</td>}
            </tr>
          ))}
      </tbody>
    </table>
  );
}

export function Riskiest({
  title,
  uses,
  risk,
}: {
  title: string;
  uses: { keys: string[]; strata: string[] };
  risk: Risk;
}) {
  const headings = ['Record', ...uses.strata, ...uses.keys, 'Class size', 'Risk'];
  return (
    <section className="riskiest">
      <h2>{title}</h2>
      <Rows
        label={title}
        headings={headings}
        rows={risk.riskiest.map(({ record, values, size, risk }) => [
          figure(record),
          ...values,
          figure(size),
          shortly(risk),
        ])}
      />
    </section>
  );
}
