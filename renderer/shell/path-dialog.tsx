import { ArrowUp, File, Folder } from 'lucide-react';
import { useState } from 'react';
import type { PathRequest } from '../../core/service/app/host/protocol.ts';
import { bridge } from '../client/bridge.ts';
import { act, useCore, useQuery } from '../client/client.ts';
import { Field, IconButton } from '../ui/controls.tsx';
import { ask, DialogForm } from '../ui/dialogs.tsx';

/** While a project is open, each dialog starts where the last one ended. */
let last: { project: string | undefined; folder: string } | undefined;

/** Asks for a path with the native dialog or, in a browser, with `PathDialog`. */
export async function choosePath(asked: PathRequest): Promise<string | undefined> {
  const { folder, project } = useCore.getState().state ?? {};
  const request = { ...asked, folder: last && last.project === project?.path ? last.folder : folder };
  const path = await (bridge.choosePath?.(request) ??
    ask<string>(request.title, (finish) => <PathDialog {...request} finish={finish} />));
  const target = path && (await act('resolvePath', { name: path }));
  if (target) last = { project: project?.path, folder: target.folder };
  return path;
}

function PathDialog({
  kind,
  ending,
  suggestedName = '',
  folder: start,
  finish,
}: PathRequest & { finish(path?: string): void }) {
  const [folder, setFolder] = useState(start);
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
