// What the window offers unasked: to take a file as a correction, and the sample's further editions.

import type { ResultOf } from '../../core/service/app/host/protocol.ts';
import { act, useQuery } from '../client/client.ts';
import { Button } from '../ui/controls.tsx';
import { ask, Confirmation, DialogForm } from '../ui/dialogs.tsx';
import { windowText } from '../ui/wording.ts';
import { takeEdition } from './editions.tsx';

type Source = ResultOf<'source'>;

async function declareOther(dataset: number, { identities, file }: Source['resembled'][number]): Promise<void> {
  const isConfirmed = await ask<boolean>('Other data', (finish) => (
    <DialogForm action="It is other data" isDanger onCancel={() => finish()} onSubmit={() => finish(true)}>
      <p>
        The releases from {file} will no longer bind this file's tables. If the two files hold the same figures, a
        reader can set their tables against each other and work out hidden cells.
      </p>
      <Confirmation>This file neither corrects that one, nor includes it, nor is part of it.</Confirmation>
    </DialogForm>
  ));
  if (isConfirmed) await act('declareOtherData', { dataset, identities, isOther: true });
}

export function Resemblances({ dataset, source }: { dataset: number; source: Source }) {
  return (
    <>
      {source.resembled.map((released) => {
        const { identities, dataset: holder } = released;
        return (
          <div key={identities[0]} className="callout offer">
            <p>{windowText('edition.resembles', released)}</p>
            {holder && source.isBare && (
              <Button onClick={() => takeEdition(holder.id, 'correction', { from: dataset })}>
                It corrects {holder.name}…
              </Button>
            )}
            <Button onClick={() => declareOther(dataset, released)}>It is other data…</Button>
          </div>
        );
      })}
      {source.denied.map(({ identities, ...released }) => (
        <div key={identities[0]} className="callout offer">
          <p>{windowText('edition.declared-other', released)}</p>
          <Button onClick={() => act('declareOtherData', { dataset, identities, isOther: false })}>
            Let them bind it
          </Button>
        </div>
      ))}
    </>
  );
}

export function SampleOffer({ dataset }: { dataset: number }) {
  const { data: editions } = useQuery('sampleEditions', { dataset });
  if (!editions) return null;
  const { correction, period } = editions;
  return (
    <aside className="callout offer hint" aria-label="More of the sample">
      <p>
        This invented survey has {correction && 'a corrected file and '}a second year. Protect and release 2023, and
        then go on.
      </p>
      {correction && (
        <Button onClick={() => takeEdition(dataset, 'correction', { files: [{ path: correction }] })}>
          Take the correction…
        </Button>
      )}
      <Button onClick={() => takeEdition(dataset, 'period', { files: [{ path: period }] })}>Go on to 2024…</Button>
    </aside>
  );
}
