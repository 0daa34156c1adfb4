// A sync client may replace a project while it is open. SQLite would go on writing to the old file, which nobody sees again.
import { statSync } from 'node:fs';
import type { Project } from './project.ts';

/** The file is only looked at from outside: closing a second handle on it would release SQLite's lock. */
function stampOf(path: string): string | undefined {
  try {
    const { dev, ino, size, mtimeNs } = statSync(path, { bigint: true });
    return `${dev} ${ino} ${size} ${mtimeNs}`;
  } catch {
    return undefined;
  }
}

/** Tells this program's writes to a project file from those of any other program. */
export class FileWatch {
  /** The project as this program last left it. It is kept here, because an overwritten file can no longer say. */
  known: { version: string; releases: string[] };
  readonly #project: Project;
  #stamp: string | undefined;
  #changeCount: number;
  #isStale = false;

  constructor(project: Project) {
    this.#project = project;
    this.#stamp = stampOf(project.path);
    this.#changeCount = project.changeCount;
    this.known = knownOf(project);
  }

  /**
   * `touched` means that the file must be opened again. Its contents need not differ: a network drive that was lost and
   * has come back also needs a new handle.
   */
  state(): 'intact' | 'unreachable' | 'touched' {
    this.acceptOurWrites();
    const stamp = stampOf(this.#project.path);
    if (stamp === undefined) this.#isStale = true;
    return stamp === undefined ? 'unreachable' : this.#isStale || stamp !== this.#stamp ? 'touched' : 'intact';
  }

  /** Call this soon after anything that may have written to the project, so that the write is not taken for another program's. */
  acceptOurWrites(): void {
    const { changeCount, path } = this.#project;
    if (changeCount === this.#changeCount) return;
    const stamp = stampOf(path);
    const fileOf = (fileStamp: string | undefined) => fileStamp?.split(' ', 2).join();
    // Writing changes a file's size and time, but never which file it is.
    if (fileOf(stamp) === fileOf(this.#stamp)) this.#stamp = stamp;
    this.#changeCount = changeCount;
    this.known = knownOf(this.#project);
  }

  /** Call this after a disk error, which may have left the handle unusable. The state is then `touched`. */
  distrust(): void {
    this.#isStale = true;
  }
}

export function knownOf(project: Project): FileWatch['known'] {
  return {
    version: project.version(),
    releases: project.releases.entries().map(({ madeAt, sha256 }) => `${madeAt} ${sha256}`),
  };
}
