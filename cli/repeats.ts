// A flag that is given twice keeps its last value. That must not happen in silence.
import type { Command } from 'commander';
import { tell } from './console.ts';
import { addedUp, repeated } from './flags.ts';

/** Makes a command warn of each value that a later one replaces. Flags that collect their values are left alone. */
export function warnOfRepeats(command: Command): void {
  for (const option of command.options) {
    if (option.isBoolean() || option.negate || option.parseArg === repeated || option.parseArg === addedUp) continue;
    let last: string | undefined;
    command.on(`option:${option.name()}`, (value: string) => {
      if (last !== undefined && last !== value)
        tell('flag.replaced', { flag: option.long ?? option.flags.split(' ')[0], dropped: last, kept: value });
      last = value;
    });
  }
}
