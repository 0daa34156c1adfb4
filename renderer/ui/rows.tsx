export function Rows({ label, headings, rows }: { label: string; headings: string[]; rows: string[][] }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it.
    <div className="preview" tabIndex={0}>
      <table className="plain" aria-label={label}>
        <Headings headings={headings} />
        <tbody>
          {[...rows.entries()].map(([row, fields]) => (
            <tr key={row}>
              {[...fields.entries()].map(([place, field]) => (
                <td key={place}>{field}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Headings({ headings }: { headings: readonly string[] }) {
  return (
    <thead>
      <tr>
        {[...headings.entries()].map(([place, heading]) => (
          <th key={place} scope="col">
            {heading}
          </th>
        ))}
      </tr>
    </thead>
  );
}
