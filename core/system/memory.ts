// Electron gives no array more than 2 GiB, however much memory the machine has.

/** Whether an allocation failed. V8 gives no code for that, and words it in several ways, so its text is matched here. */
export function isOutOfMemory(error: unknown): boolean {
  const { message = '', code } = (error ?? {}) as NodeJS.ErrnoException;
  return (
    code === 'ERR_WORKER_OUT_OF_MEMORY' || /allocation failed|Invalid typed array length|out of memory/i.test(message)
  );
}
