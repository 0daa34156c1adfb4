import { InputError } from '../../../data/errors.ts';
import { validated } from '../../../job/validated.ts';
import { projectError } from '../../../project/faults.ts';
import { isOutOfMemory, OUT_OF_MEMORY } from '../../../system/memory.ts';
import { OPERATIONS } from '../operations/index.ts';
import type { Operation } from '../operations/operation.ts';
import { Workspace } from '../workspace/workspace.ts';
import type { CoreMessage, OperationName, Request } from './protocol.ts';

export interface Core {
  handle(request: Request): Promise<void>;
  close(): void;
  /** Cancels a run, lets the changes under way finish, such as an export, and closes. */
  finish(): Promise<void>;
}

/** The core as a host sees it: requests in, messages out. */
export function startCore(post: (message: CoreMessage) => void, project?: string): Core {
  const workspace = new Workspace(post);
  if (project) workspace.openAtStart(project);
  workspace.announce();
  let changes: Promise<unknown> = Promise.resolve();

  async function perform({ operation: name, input }: Request): Promise<unknown> {
    if (!Object.hasOwn(OPERATIONS, name)) throw new InputError(`There is no operation "${name}".`);
    const operation = OPERATIONS[name as OperationName] as Operation;
    const run = async () =>
      operation.run(
        workspace,
        validated(operation.input, input, (path) => path || name),
      );
    if (operation.kind === 'signal') return run();
    if (operation.kind === 'query') return changes.then(run);
    // Changes wait their turn, so that each starts from the result of the last.
    const turn = changes
      .then(() => operation.kind === 'change' && workspace.checkFile())
      .then(run)
      .finally(() => workspace.announce());
    changes = turn.catch(() => {});
    return turn;
  }

  return {
    async handle(request) {
      try {
        const result = await perform(request);
        workspace.afterRequest();
        post({ id: request.id, result });
      } catch (caught) {
        workspace.afterRequest(caught);
        post({ id: request.id, error: messageOf(projectError(caught, 'The project')) });
      }
    },
    close: () => workspace.close(),
    async finish() {
      workspace.run?.cancel();
      await changes;
      workspace.close();
    },
  };
}

function messageOf(error: unknown): string {
  if (error instanceof InputError) return error.withoutFlags;
  if (isOutOfMemory(error)) return OUT_OF_MEMORY;
  if (process.env.CELLWARD_DEBUG) console.error(error);
  return `Cellward met a fault of its own (${error instanceof Error ? error.message : error}). The project is as it was.`;
}
