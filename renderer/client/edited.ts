import { useState } from 'react';

/**
 * A saved value, with the user's edit in its place until the core has answered. A busy core answers
 * late, and without this a second edit would start from the old value and undo the first.
 */
export function useEdited<Value>(saved: Value, save: (value: Value) => Promise<unknown>) {
  const [pending, setPending] = useState<{ value: Value }>();
  async function edit(value: Value): Promise<void> {
    const mine = { value };
    setPending(mine);
    await save(value);
    setPending((latest) => (latest === mine ? undefined : latest));
  }
  return [pending ? pending.value : saved, edit] as const;
}
