// What passes between the window and the core. Everything in it survives JSON.

import type { z } from 'zod';
import type { OPERATIONS } from '../operations/index.ts';
import type { WorkspaceEvent } from '../workspace/workspace.ts';

export type OperationName = keyof typeof OPERATIONS;
export type InputOf<Name extends OperationName> = z.input<(typeof OPERATIONS)[Name]['input']>;
export type ResultOf<Name extends OperationName> = Awaited<ReturnType<(typeof OPERATIONS)[Name]['run']>>;

export interface Request {
  readonly id: string;
  readonly operation: string;
  readonly input: unknown;
}

/** From the host, in place of a request: finish what is being written, close the project, and end. */
export const FINISH = 'finish';

type Reply = { readonly id: string; readonly result?: unknown; readonly error?: string };

export type Push =
  | WorkspaceEvent
  /** From the host: the core ended, so no request made before will be answered. */
  | { readonly event: 'ended'; readonly restarting: boolean };

export type CoreMessage = Reply | Push;

/** What a native menu can ask of the window. */
export type Command =
  | 'new'
  | 'open'
  | 'saveAs'
  | 'close'
  | 'import'
  | 'sample'
  | 'undo'
  | 'redo'
  | 'find'
  | 'nextSensitive'
  | 'protect'
  | 'release'
  | 'theme'
  | 'help'
  | 'about'
  | 'nextPanel'
  | 'previousPanel'
  | 'foldProject'
  | 'foldInspector';

export interface PathRequest {
  readonly kind: 'open' | 'save';
  readonly title: string;
  /** Without the point. */
  readonly ending: string;
  readonly suggestedName?: string;
  /** Where the dialog opens. */
  readonly folder?: string | undefined;
}

/** The window's one way out. A browser has only the first two. */
export interface Bridge {
  send(request: Request): void;
  onMessage(listener: (message: CoreMessage) => void): void;
  choosePath?(request: PathRequest): Promise<string | undefined>;
  chooseDataFiles?(folder: string | undefined): Promise<string[]>;
  /** Where a picked or dropped file is on the disk, so that the files beside it can be found. */
  pathOf?(file: Blob): string;
  onCommand?(listener: (command: Command) => void): void;
}
