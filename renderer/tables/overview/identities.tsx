import { X } from 'lucide-react';
import { useState } from 'react';
import type { Message } from '../../../core/messages/wording.ts';
import { act, type TableView } from '../../client/client.ts';
import { Button, IconButton } from '../../ui/controls.tsx';
import { windowText, worded } from '../../ui/wording.ts';

/** What readers are taken to know of the measures: what was found in the records, and what the user states. */
export function Identities({ view: { id, identities: stated, shape } }: { view: TableView }) {
  const [text, setText] = useState('');
  const [refusal, setRefusal] = useState<Message>();
  const found = shape?.identities.filter(({ isStated }) => !isStated) ?? [];
  const save = (identities: string[]) => act('setIdentities', { table: id, identities });
  async function add() {
    const answer = await save([...stated, text]);
    setRefusal(answer?.cause);
    if (answer && !answer.cause) setText('');
  }
  return (
    <div className="identities">
      <ul className="row wraps" aria-label="Identities">
        {found.map((identity) => (
          <li key={identity.text} className="chip found">
            {identity.text} <span className="muted">found in every record</span>
          </li>
        ))}
        {stated.map((identity) => (
          <li key={identity} className="chip">
            {identity}
            <IconButton
              label={`Remove ${identity}`}
              icon={X}
              onClick={() => save(stated.filter((other) => other !== identity))}
            />
          </li>
        ))}
        {shape && found.length + stated.length === 0 && (
          <li className="muted">{windowText('measure.no-identities')}</li>
        )}
      </ul>
      <form
        className="row"
        onSubmit={(event) => {
          event.preventDefault();
          if (text.trim() !== '') void add();
        }}
      >
        <input
          aria-label="An identity that readers know"
          aria-invalid={refusal !== undefined}
          placeholder="Such as costs = wages + other, or wages <= costs"
          value={text}
          data-edited={text !== '' || undefined}
          onChange={({ target }) => {
            setText(target.value);
            setRefusal(undefined);
          }}
        />
        <Button type="submit">State it</Button>
      </form>
      {refusal && (
        <p className="callout error" role="alert">
          {worded(refusal)}
        </p>
      )}
    </div>
  );
}
