import type { Message } from '../../core/messages/message.ts';
import { worded } from './wording.ts';

export function Notes({ notes = [] }: { notes: readonly Message[] | undefined }) {
  return notes.map(worded).map((note) => (
    <p key={note} className="callout">
      {note}
    </p>
  ));
}
