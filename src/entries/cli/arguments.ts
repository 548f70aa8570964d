import type { ParseArgsConfig } from 'node:util';

/** The command line itself is wrong. */
export class UsageError extends Error {}

/** The options of a command, as `parseArgs` takes them. */
export type Switches = NonNullable<ParseArgsConfig['options']>;
/** The options that were given. */
export type Given = Readonly<Record<string, string | boolean | (string | boolean)[] | undefined>>;

/** One word after `numfuse`. */
export interface Command {
  readonly options: Switches;
  run(operands: readonly string[], given: Given): void | Promise<void>;
}

/** Splits `args` into operands and `options`. Every command also takes --help. */
export function parseArguments(args: string[], options: Switches): { positionals: string[]; values: Given } {
  const { parseArgs } = process.getBuiltinModule('node:util');
  try {
    return parseArgs({ args, options: { ...options, help: { type: 'boolean', short: 'h' } }, allowPositionals: true });
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}
