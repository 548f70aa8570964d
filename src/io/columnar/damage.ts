// How the readers of Parquet and Arrow files tell of damage.

import { NumfuseError, refuse } from '../../../compiler/errors.js';

/** Says what is wrong with the bytes. `refusingDamage` adds the name of the file. */
export function damaged(fault: string): never {
  throw new Error(fault);
}

/** Calls `read`, and turns what it or a library throws on the file's bytes into a refusal. */
export function refusingDamage<T>(source: string, format: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof NumfuseError) throw error;
    return refuse(
      'ValueError',
      `${source} is a damaged ${format} file: ${(error as Error).message}; copy or write it again`,
    );
  }
}
