import { ShieldCheck, ShieldOff } from 'lucide-react';
import { useCore } from '../client/client.ts';
import { COMMANDS } from '../shell/commands.ts';
import { Button } from '../ui/controls.tsx';
import { Placeholder } from '../ui/placeholder.tsx';
import { Next } from './next.tsx';

type Subject = 'table' | 'tables' | 'records';

export function ProtectButton({
  subject,
  isReady,
  isProved,
}: {
  subject: Subject;
  isReady: boolean;
  isProved: boolean;
}) {
  const isRunning = useCore(({ state }) => state?.running !== undefined);
  return (
    <>
      <Button
        tone={isProved ? undefined : 'primary'}
        icon={ShieldCheck}
        disabled={isRunning || !isReady}
        onClick={COMMANDS.protect}
      >
        Protect the {subject}
      </Button>
      {isProved && <Next step="release" />}
    </>
  );
}

export function NothingToRelease({ subject, why }: { subject: Subject; why: string }) {
  return (
    <Placeholder icon={ShieldOff} title="Nothing to release yet">
      <p>{why}</p>
      <Button tone="primary" onClick={COMMANDS.protect}>
        Protect the {subject}
      </Button>
    </Placeholder>
  );
}
