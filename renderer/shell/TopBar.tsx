import { ChevronRight, LoaderCircle, Redo2, ShieldAlert, ShieldCheck, ShieldOff, SunMoon, Undo2 } from 'lucide-react';
import { Fragment } from 'react';
import { act, type TableView, useCore } from '../core/client.ts';
import { IconButton, MenuButton, type MenuEntry } from '../ui/controls.tsx';
import { capitalised } from '../ui/format.ts';
import { COMMANDS, openProject } from './commands.ts';
import { go, type ProjectState, STEPS, type Step } from './place.ts';

const BADGE_ICONS = {
  'not protected': ShieldOff,
  working: LoaderCircle,
  'proved safe': ShieldCheck,
  'out of date': ShieldAlert,
};

interface Props {
  project: ProjectState | undefined;
  step?: Step;
  table?: ProjectState['tables'][number] | undefined;
  view?: TableView | undefined;
}

function Badge({ table, view }: { table: NonNullable<Props['table']>; view: TableView }) {
  const isWorking = useCore(({ state }) => state?.running === table.id);
  // An edit is known before its table has been worked out, and the badge does not wait.
  const badge = isWorking
    ? 'working'
    : view.badge === 'proved safe' && view.fingerprint !== table.fingerprint
      ? 'out of date'
      : view.badge;
  const Icon = BADGE_ICONS[badge];
  return (
    <output className={`badge ${badge.replaceAll(' ', '-')}`} aria-label="Protection">
      <Icon />
      {capitalised(badge)}
    </output>
  );
}

export function TopBar({ project, step, table, view }: Props) {
  const recent = useCore(({ state }) => state?.recent) ?? [];
  const others = recent.filter(({ path }) => path !== project?.path).slice(0, 5);
  const entries: MenuEntry[] = [
    { label: 'New project', action: COMMANDS.new },
    { label: 'Open project…', action: COMMANDS.open, keys: 'Ctrl+O' },
    { label: 'Open the sample', action: COMMANDS.sample },
    'separator',
    { label: 'Import data…', action: COMMANDS.import, keys: 'Ctrl+I' },
    { label: 'Save as…', action: COMMANDS.saveAs, keys: 'Ctrl+Shift+S', disabled: !project },
    { label: 'Close project', action: COMMANDS.close, disabled: !project },
    ...(others.length > 0 ? ['separator' as const] : []),
    ...others.map(({ name, path }) => ({ label: name, action: () => openProject(path) })),
  ];
  return (
    <header className="top">
      <div className="row">
        <MenuButton label="File" entries={entries} quiet />
        {project && (
          <h1 title={project.path}>
            {project.name}
            {project.isDraft && <span className="muted"> · draft</span>}
          </h1>
        )}
      </div>
      <nav className="steps" aria-label="Steps">
        {step &&
          STEPS.map((name, i) => (
            <Fragment key={name}>
              {i > 0 && <ChevronRight />}
              <button
                type="button"
                aria-current={name === step ? 'step' : undefined}
                disabled={!table && name !== 'Data'}
                onClick={() => go({ step: name })}
              >
                {name}
              </button>
            </Fragment>
          ))}
      </nav>
      <div className="row end">
        {project && (
          <>
            <IconButton
              label={project.undo ? `Undo: ${project.undo}` : 'Undo'}
              icon={Undo2}
              disabled={!project.undo}
              onClick={() => act('undo', {})}
            />
            <IconButton
              label={project.redo ? `Redo: ${project.redo}` : 'Redo'}
              icon={Redo2}
              disabled={!project.redo}
              onClick={() => act('redo', {})}
            />
          </>
        )}
        <IconButton label="Switch light and dark" icon={SunMoon} onClick={COMMANDS.theme} />
        {table && view && <Badge table={table} view={view} />}
      </div>
    </header>
  );
}
