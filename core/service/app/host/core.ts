import { InputError, inputError } from '../../../data/errors.ts';
import { validated } from '../../../job/validated.ts';
import { type Message, message, say } from '../../../messages/message.ts';
import { projectError } from '../../../project/faults.ts';
import { isOutOfMemory } from '../../../system/memory.ts';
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
    if (!Object.hasOwn(OPERATIONS, name)) throw inputError('workspace.unknown-operation', { name });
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
        const fault = messageOf(projectError(caught));
        post({ id: request.id, error: say(fault, 'window'), cause: fault });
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

function messageOf(error: unknown): Message {
  if (error instanceof InputError) return error.fault;
  if (isOutOfMemory(error)) return message('system.out-of-memory');
  if (process.env.CELLWARD_DEBUG) console.error(error);
  return message('workspace.internal-fault', { detail: error instanceof Error ? error.message : String(error) });
}
