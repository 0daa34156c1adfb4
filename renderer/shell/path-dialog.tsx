import { ArrowUp, File, Folder } from 'lucide-react';
import { useState } from 'react';
import type { PathRequest } from '../../core/service/app/host/protocol.ts';
import { bridge } from '../client/bridge.ts';
import { act, useQuery } from '../client/client.ts';
import { Field, IconButton } from '../ui/controls.tsx';
import { ask, DialogForm } from '../ui/dialogs.tsx';

let lastFolder: string | undefined;

/** The native dialog, or in a browser our own. */
export function choosePath(request: PathRequest): Promise<string | undefined> {
  return (
    bridge.choosePath?.(request) ?? ask<string>(request.title, (finish) => <PathDialog {...request} finish={finish} />)
  );
}

function PathDialog({ kind, ending, suggestedName = '', finish }: PathRequest & { finish(path?: string): void }) {
  const [folder, setFolder] = useState(lastFolder);
  const [name, setName] = useState(suggestedName);
  const [replacing, setReplacing] = useState<string>();
  const { data: listing, error } = useQuery('listFolder', { path: folder });
  const hasEnding = (text: string) => text.toLowerCase().endsWith(`.${ending}`);
  const entries = (listing?.entries ?? [])
    .filter((entry) => entry.isFolder || hasEnding(entry.name))
    .sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || a.name.localeCompare(b.name));

  function choose(next: { folder?: string; name?: string }) {
    setFolder(next.folder ?? folder);
    setName(next.name ?? name);
    setReplacing(undefined);
  }

  async function submit() {
    const target = await act('resolvePath', {
      folder,
      name: kind === 'open' || hasEnding(name) ? name : `${name}.${ending}`,
    });
    if (!target) return;
    if (kind === 'save' && target.exists && replacing !== target.path) return setReplacing(target.path);
    lastFolder = target.folder;
    finish(target.path);
  }

  return (
    <DialogForm
      action={replacing ? 'Replace' : kind === 'open' ? 'Open' : 'Save'}
      isDanger={Boolean(replacing)}
      onSubmit={submit}
      onCancel={() => finish()}
    >
      <div className="row">
        <IconButton
          label="Up one folder"
          icon={ArrowUp}
          onClick={() => choose({ folder: listing?.parent ?? `${folder}/..` })}
        />
        <span className="path">{listing?.path ?? folder}</span>
      </div>
      <ul className="listing">
        {entries.map((entry) => (
          <li key={entry.name}>
            <button
              type="button"
              onClick={() => choose(entry.isFolder ? { folder: entry.path } : { name: entry.name })}
            >
              {entry.isFolder ? <Folder /> : <File />}
              {entry.name}
            </button>
          </li>
        ))}
        {entries.length === 0 && (
          <li className="muted">{error ?? (listing && `No folders or .${ending} files here.`)}</li>
        )}
      </ul>
      <Field label="File name, or a whole path">
        {/* biome-ignore lint/a11y/noAutofocus: a dialog takes the focus when it opens. */}
        <input value={name} required autoFocus onChange={({ target }) => choose({ name: target.value })} />
      </Field>
      {replacing && (
        <p className="danger" role="alert">
          There is already a file of that name.
        </p>
      )}
    </DialogForm>
  );
}
