import { existsSync, mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../../data/errors.ts';
import { fileError } from '../../formats/files.ts';
import { PROJECT_ENDING, Project } from '../../project/project.ts';
import { homeFolder } from '../../system/home.ts';
import { PreferenceFile, preferencesSchema } from './host/preferences.ts';
import type { Push } from './host/protocol.ts';
import { OpenProject } from './open-project.ts';
import { Run } from './runs/run.ts';
import type { Finished, RunTask, TaskKind } from './runs/tasks.ts';

const MOST_RECENT = 8;
const draftsFolder = () => join(homeFolder(), 'projects');
const described = (path: string) => ({ path, name: basename(path, PROJECT_ENDING) });

/** Creates a project that is not there yet, and refuses one that would not open. */
export function checkProject(path: string): void {
  try {
    (existsSync(path) ? Project.open(path) : Project.create(path)).close();
  } catch (error) {
    throw fileError(error, 'write', path);
  }
}

export type WorkspaceState = ReturnType<Workspace['state']>;

/** What the application is working on: at most one project, and at most one run in it. */
export class Workspace {
  readonly preferences = new PreferenceFile('preferences.json', preferencesSchema);
  readonly push: (message: Push) => void;
  run: Pick<Run<TaskKind>, 'subject' | 'stop' | 'cancel'> | undefined;
  #open: OpenProject | undefined;
  #startFault: string | undefined;
  // From the clock, so that a restarted core never repeats one.
  #revision = Date.now();

  constructor(push: (message: Push) => void) {
    this.push = push;
  }

  get open(): OpenProject {
    if (!this.#open) throw new InputError('No project is open. Open one, or start a new one.');
    return this.#open;
  }

  get hasProject(): boolean {
    return this.#open !== undefined;
  }

  openAtStart(path: string): void {
    try {
      this.adopt(Project.open(path));
    } catch (error) {
      this.#startFault = (error as Error).message;
    }
  }

  /** Every edit is saved at once, so even a new project needs a file: it starts in Cellward's own folder. */
  startDraft(name: string): void {
    const stem = name.replace(/[^\p{L}\p{N} _-]/gu, '_').slice(0, 80);
    const pathFor = (attempt: number) =>
      join(draftsFolder(), `${stem}${attempt > 1 ? ` ${attempt}` : ''}${PROJECT_ENDING}`);
    let attempt = 1;
    while (existsSync(pathFor(attempt))) attempt++;
    try {
      mkdirSync(draftsFolder(), { recursive: true, mode: 0o700 });
      this.adopt(Project.create(pathFor(attempt)));
    } catch (error) {
      throw fileError(error, 'write', pathFor(attempt));
    }
  }

  isDraft(path: string): boolean {
    return path === join(draftsFolder(), basename(path));
  }

  /** The project that was open is closed only now that the next one has opened. */
  adopt(project: Project): void {
    this.close();
    this.#open = new OpenProject(project);
    const { value } = this.preferences;
    this.preferences.save({
      ...value,
      recent: [...new Set([project.path, ...value.recent])].slice(0, 4 * MOST_RECENT),
    });
  }

  close(): void {
    this.run?.cancel();
    this.#open?.project.close();
    this.#open = undefined;
    this.#startFault = undefined;
  }

  /** Runs a task to its end, and has its outcome kept unless it was cancelled. */
  async perform<Kind extends TaskKind>(
    subject: number,
    kind: Kind,
    task: RunTask<Kind>,
    keep: (finished: Finished<Kind>) => void,
  ): Promise<void> {
    if (this.run) throw new InputError('Another run is under way. Wait for it, or stop it.');
    const run = new Run(subject, kind, task, (progress) => this.push({ event: 'progress', progress }));
    this.run = run;
    this.announce();
    try {
      const finished = await run.finished;
      // A run stopped before it had a result is as good as cancelled.
      if (finished && (finished.claim || finished.report.stopped !== 'cancelled')) keep(finished);
    } finally {
      this.run = undefined;
      this.announce();
    }
  }

  /** Tells the window that something has changed. */
  announce(): void {
    this.#revision++;
    this.push({ event: 'state', state: this.state() });
  }

  state() {
    const open = this.#open;
    const { recent, theme } = this.preferences.value;
    return {
      revision: this.#revision,
      theme,
      recent: recent
        .filter((path) => existsSync(path))
        .slice(0, MOST_RECENT)
        .map(described),
      /** Why the project named at the start did not open. */
      fault: this.#startFault,
      /** The table, or the file of records, being protected. */
      running: this.run?.subject,
      project: open && {
        ...described(open.project.path),
        isDraft: this.isDraft(open.project.path),
        ...open.project.history.labels,
        datasets: open.document.datasets.map(({ id, name, input, roles }) => ({ id, name, input, roles })),
        tables: open.document.tables.map(({ id, name, dataset, settings: { tables, rules, method } }) => ({
          id,
          name,
          dataset,
          fingerprint: open.fingerprint(id),
          // Here, and not with the table's figures, so that a form never edits from settings that are already old.
          settings: { spec: tables[0], linked: tables.slice(1).map(({ by }) => by), rules, method },
        })),
        recordFiles: open.document.recordFiles.map((entry) => ({
          ...entry,
          fingerprint: open.records.entries(entry.id).fingerprint,
        })),
        releases: open.project.releases.entries(),
      },
    };
  }
}
