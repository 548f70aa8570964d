import { refuse } from '../../../compiler/errors.js';
import { showShape } from '../../../compiler/types/shape.js';
import { describe } from '../../array/arguments/describe.js';
import { NDArray } from '../../array/ndarray.js';
import { evaluate } from '../../formulas/formulas.js';
import { save, savez } from '../../io/binary/save.js';
import type { ReadCsvOptions } from '../../io/csv/options.js';
import { write_csv } from '../../io/csv/write.js';
import { explain } from '../../operations/execution/compute.js';
import { from_columns } from '../../records/columns.js';
import { type Command, UsageError } from './arguments.js';
import { CSV_FLAGS, csvOptionsOf } from './csv-options.js';
import { preview } from './display.js';
import { memberOf, openInput } from './inputs.js';
import { print } from './terminal.js';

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
function arrayFor(name: string, file: string, csv: ReadCsvOptions): NDArray {
  const opened = openInput(file, csv);
  if (opened instanceof NDArray) return opened;
  return memberOf(opened, opened.size === 1 ? [...opened.keys()][0] : name, file);
}

function asTable(a: NDArray): NDArray {
  if (a.ndim > 2 || (a.ndim === 2 && a.dtype.names))
    refuse('ValueError', `a result of shape ${showShape(a.shape)} is no table; reshape it, or save it as .npy`);
  if (a.dtype.names) return a.reshape(-1);
  if (a.ndim < 2) return from_columns({ result: a.reshape(-1) });
  return from_columns(Object.fromEntries(Array.from(a.T, (column, at) => [`f${at}`, column])));
}

/** Each of these replaces the file only when all of it has been written. */
function saverFor(path: string): (result: NDArray) => void {
  if (path.endsWith('.npy')) return (result) => save(path, result);
  if (path.endsWith('.npz')) return (result) => savez(path, { result });
  if (path.endsWith('.csv')) return (result) => write_csv(path, asTable(result));
  throw new UsageError(`--out needs a name that ends in .npy, .npz or .csv, not ${describe(path)}`);
}

/** `numfuse eval FORMULA name=FILE…` */
export const evalCommand: Command = {
  options: { ...CSV_FLAGS, out: { type: 'string', short: 'o' }, explain: { type: 'boolean' } },
  run([formula, ...operands], given) {
    if (formula === undefined) throw new UsageError("eval needs a formula, as in numfuse eval 'x.mean(0)' x=data.npy");
    const deliver = typeof given.out === 'string' ? saverFor(given.out) : (a: NDArray): void => print(preview(a));
    const csv = csvOptionsOf(given);
    const names = Array.from(bindingsOf(operands), ([name, file]) => [name, arrayFor(name, file, csv)]);
    const result = evaluate(formula, Object.fromEntries(names));
    if (given.explain) print(explain(result));
    deliver(result);
  },
};
