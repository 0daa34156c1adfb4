import { act } from '../client/client.ts';
import { Button } from '../ui/controls.tsx';
import { ask } from '../ui/dialogs.tsx';

export async function showAbout(): Promise<void> {
  const about = await act('about', {});
  if (!about) return;
  await ask('About Cellward', (finish) => (
    <div className="about">
      <p>
        Version {about.version}, on {about.runtime}. Nothing that you do here leaves this computer.
      </p>
      <textarea readOnly aria-label="Licences" value={about.licences} />
      <Button onClick={() => finish()}>Close</Button>
    </div>
  ));
}
