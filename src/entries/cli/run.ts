import { describe } from '../../array/arguments/describe.js';
import { type Command, parseArguments, UsageError } from './arguments.js';
import { withFlags } from './csv-options.js';
import { evalCommand } from './eval.js';
import { HELP, packageVersion } from './help.js';
import { infoCommand } from './info.js';
import { print, report } from './terminal.js';
import { workerCommand } from './worker.js';

const COMMANDS = new Map<string, Command>([
  ['info', infoCommand],
  ['eval', evalCommand],
  ['worker', workerCommand],
]);

async function dispatch([name, ...args]: readonly string[]): Promise<void> {
  if (name === '--help' || name === '-h' || name === 'help') return print(HELP);
  if (name === '--version' || name === '-v') return print(packageVersion());
  const command = COMMANDS.get(name);
  if (!command)
    throw new UsageError(`expected info, eval or worker${name === undefined ? '' : `, not ${describe(name)}`}`);
  const { positionals, values } = parseArguments(args, command.options);
  return values.help ? print(HELP) : command.run(positionals, values);
}

/** Runs a command line, and gives its exit status: 1 for a failure, and 2 for wrong usage. */
export async function run(args: readonly string[]): Promise<number> {
  try {
    await dispatch(args);
    return 0;
  } catch (error) {
    if (error instanceof UsageError) {
      report(`${error.message}\nSee numfuse --help.`);
      return 2;
    }
    report(withFlags(String(error)));
    return 1;
  }
}
