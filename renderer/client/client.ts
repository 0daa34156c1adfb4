import { useEffect, useState } from 'react';
import { create } from 'zustand';
import type { InputOf, OperationName, ResultOf } from '../../core/service/app/host/protocol.ts';
import type { WorkspaceState } from '../../core/service/app/workspace/workspace.ts';
import type { Progress } from '../../core/service/index.ts';
import { dismissErrors, notify } from '../ui/notices.tsx';
import { windowText, worded } from '../ui/wording.ts';
import { bridge } from './bridge.ts';

export type TableView = ResultOf<'table'> & NonNullable<WorkspaceState['project']>['tables'][number]['settings'];
export type RecordView = ResultOf<'records'> &
  NonNullable<WorkspaceState['project']>['recordFiles'][number]['settings'];
export type Shape = NonNullable<TableView['shape']>;
export type Dimension = Shape['dimensions'][number];
export type DatasetView = ResultOf<'dataset'>;

/** What the core has last told us. */
export const useCore = create<{ state?: WorkspaceState; progress?: Progress | undefined; isGone: boolean }>(() => ({
  isGone: false,
}));

/** The core ended before it answered. That is announced once, not for each request. */
class Interrupted extends Error {}

const pending = new Map<string, PromiseWithResolvers<unknown>>();

export function call<Name extends OperationName>(operation: Name, input: InputOf<Name>): Promise<ResultOf<Name>> {
  const id = crypto.randomUUID();
  const answer = Promise.withResolvers<unknown>();
  pending.set(id, answer);
  // The input passes through JSON under both hosts, so that the core always sees an undefined field as an absent one.
  bridge.send({ id, operation, input: JSON.parse(JSON.stringify(input)) });
  return answer.promise as Promise<ResultOf<Name>>;
}

export function showFailure(error: unknown): undefined {
  if (!(error instanceof Interrupted)) notify((error as Error).message, 'error');
}

/** A call on the user's behalf: a failure is shown, and gives undefined. */
export function act<Name extends OperationName>(
  operation: Name,
  input: InputOf<Name>,
): Promise<ResultOf<Name> | undefined> {
  dismissErrors();
  return call(operation, input).catch(showFailure);
}

bridge.onMessage((message) => {
  if ('id' in message) {
    const answer = pending.get(message.id);
    pending.delete(message.id);
    if (message.cause) answer?.reject(new Error(worded(message.cause)));
    else answer?.resolve(message.result);
  } else if (message.event === 'state') {
    useCore.setState({ state: message.state, ...(message.state.running === undefined && { progress: undefined }) });
  } else if (message.event === 'progress') useCore.setState({ progress: message.progress });
  else {
    for (const answer of pending.values()) answer.reject(new Interrupted());
    pending.clear();
    useCore.setState({ isGone: !message.restarting });
    if (message.restarting) notify(windowText('workspace.core-restarted'), 'error');
  }
});
void act('state', {}).then((state) => state && useCore.setState({ state }));

export const useRevision = (): number => useCore(({ state }) => state?.revision ?? 0);

interface Answer<Data> {
  /** The last answer for this very input. It stays while a newer one is on its way. */
  data: Data | undefined;
  error: string | undefined;
  isLoading: boolean;
}

/** Asks again whenever the input or the workspace changes. An undefined input asks nothing. */
export function useQuery<Name extends OperationName>(
  operation: Name,
  input: InputOf<Name> | undefined,
  delay = 0,
): Answer<ResultOf<Name>> {
  const revision = useRevision();
  const key = JSON.stringify(input);
  const [answer, setAnswer] = useState<{ key: string; revision: number; data?: ResultOf<Name>; error?: string }>();
  useEffect(() => {
    if (key === undefined) return;
    let isWanted = true;
    const timer = setTimeout(async () => {
      const outcome = await call(operation, JSON.parse(key)).then(
        (data) => ({ data }),
        (error: Error) => (error instanceof Interrupted ? undefined : { error: error.message }),
      );
      if (isWanted && outcome) setAnswer({ key, revision, ...outcome });
    }, delay);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [operation, key, revision, delay]);
  const current = answer?.key === key ? answer : undefined;
  return { data: current?.data, error: current?.error, isLoading: key !== undefined && current?.revision !== revision };
}
