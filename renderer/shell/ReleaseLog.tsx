import { ScrollText } from 'lucide-react';
import { Placeholder } from '../ui/controls.tsx';
import { moment } from '../ui/format.ts';
import type { ProjectState } from './place.ts';

export function ReleaseLog({ releases }: Pick<ProjectState, 'releases'>) {
  return (
    <main className="centre">
      {releases.length === 0 ? (
        <Placeholder icon={ScrollText} title="Nothing has been released yet">
          <p>Every file written from this project is listed here, with who wrote it and when.</p>
        </Placeholder>
      ) : (
        <div className="page">
          <h2>Files written from this project</h2>
          <table className="plain">
            <thead>
              <tr>
                {['When', 'Who', 'Table', 'Form', 'File', 'SHA-256'].map((heading) => (
                  <th key={heading}>{heading}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {releases.map(({ id, madeAt, user, tableName, form, path, sha256 }) => (
                <tr key={id}>
                  <td>{moment(madeAt)}</td>
                  <td>{user}</td>
                  <td>{tableName}</td>
                  <td className={form.startsWith('confidential') ? 'danger' : undefined}>{form}</td>
                  <td className="wraps">{path}</td>
                  <td title={sha256}>
                    <code>{sha256.slice(0, 12)}</code>
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </main>
  );
}
