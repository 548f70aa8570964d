import { describe } from '../../array/arguments/describe.js';
import { NDArray } from '../../array/ndarray.js';
import { evaluate } from '../../formulas/formulas.js';
import type { ReadCsvOptions } from '../../io/csv/options.js';
import { explain } from '../../operations/execution/compute.js';
import { type Command, UsageError } from './arguments.js';
import { CSV_FLAGS, csvOptionsOf } from './csv-options.js';
import { preview } from './display.js';
import { memberOf, openInput } from './inputs.js';
import { saverFor } from './outputs.js';
import { print, report } from './terminal.js';

/** The operands `name=FILE`, as files by name. */
function bindingsOf(operands: readonly string[]): Map<string, string> {
  const files = new Map<string, string>();
  for (const operand of operands) {
    const [, name, file] = /^([\p{ID_Start}_]\p{ID_Continue}*)=(.+)$/su.exec(operand) ?? [];
    if (!name) throw new UsageError(`expected name=FILE, not ${describe(operand)}; put the formula in quotes`);
    if (files.has(name)) throw new UsageError(`the name ${name} is given twice`);
    files.set(name, file);
  }
  return files;
}

/** An archive gives its only array, or the one called `name`. */
async function arrayFor(name: string, file: string, csv: ReadCsvOptions): Promise<NDArray> {
  const opened = await openInput(file, csv);
  if (opened instanceof NDArray) return opened;
  return memberOf(opened, opened.size === 1 ? [...opened.keys()][0] : name, file);
}

/** `numfuse eval FORMULA name=FILE…` */
export const evalCommand: Command = {
  options: {
    ...CSV_FLAGS,
    out: { type: 'string', short: 'o' },
    format: { type: 'string' },
    explain: { type: 'boolean' },
  },
  async run([formula, ...operands], given) {
    if (formula === undefined) throw new UsageError("eval needs a formula, as in numfuse eval 'x.mean(0)' x=data.npy");
    const csv = csvOptionsOf(given);
    const deliver =
      typeof given.out === 'string'
        ? saverFor(given.out, given.format as string | undefined, csv.guard)
        : (a: NDArray): void => print(preview(a));
    const names: [string, NDArray][] = [];
    for (const [name, file] of bindingsOf(operands)) names.push([name, await arrayFor(name, file, csv)]);
    const result = evaluate(formula, Object.fromEntries(names));
    if (given.explain) (given.out === '-' ? report : print)(explain(result));
    await deliver(result);
  },
};
