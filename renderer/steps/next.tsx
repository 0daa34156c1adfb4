import { ArrowRight } from 'lucide-react';
import { go, type Step } from '../shell/place.ts';
import { Button } from '../ui/controls.tsx';
import { windowText } from '../ui/wording.ts';

export function Next({ step, isReady = true }: { step: Step; isReady?: boolean }) {
  return (
    <Button tone={isReady ? 'primary' : undefined} icon={ArrowRight} onClick={() => go({ step })}>
      {windowText('step.next', { step })}
    </Button>
  );
}
