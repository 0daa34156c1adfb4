// Electron gives no array more than 2 GiB, however much memory the machine has.

/** Whether an error says that an array could not be had. V8 words that in several ways. */
export function isOutOfMemory(error: unknown): boolean {
  const { message = '', code } = (error ?? {}) as NodeJS.ErrnoException;
  return (
    code === 'ERR_WORKER_OUT_OF_MEMORY' || /allocation failed|Invalid typed array length|out of memory/i.test(message)
  );
}

export const OUT_OF_MEMORY =
  'There is not enough memory for this job. Use fewer or coarser dimensions, or split the table into linked ones.';
