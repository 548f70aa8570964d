// Results as files. The name, or --format, tells the format.

import { refuse } from '../../../compiler/errors.js';
import { showShape } from '../../../compiler/types/shape.js';
import { describe } from '../../array/arguments/describe.js';
import type { NDArray } from '../../array/ndarray.js';
import { save, savez } from '../../io/binary/save.js';
import { write_csv } from '../../io/csv/write.js';
import { write_jsonl } from '../../io/jsonl/write.js';
import { withSink } from '../../io/sink.js';
import { from_columns } from '../../records/columns.js';
import { UsageError } from './arguments.js';
import { arrow, parquet } from './formats.js';

function asTable(a: NDArray): NDArray {
  if (a.ndim > 2 || (a.ndim === 2 && a.dtype.names))
    refuse('ValueError', `a result of shape ${showShape(a.shape)} is no table; reshape it, or save it as .npy`);
  if (a.dtype.names) return a.reshape(-1);
  if (a.ndim < 2) return from_columns({ result: a.reshape(-1) });
  return from_columns(Object.fromEntries(Array.from(a.T, (column, at) => [`f${at}`, column])));
}

type Saver = (path: string, result: NDArray, guard: boolean | undefined) => unknown;

/** `save` and `savez` would add their extension to any other name. */
const exactly =
  (extension: string, write: (path: string | null, result: NDArray) => Uint8Array | undefined): Saver =>
  (path, result) =>
    path.endsWith(extension) ? write(path, result) : withSink(path, (sink) => sink(write(null, result) as Uint8Array));

const asArrow: Saver = async (path, result) => (await arrow()).write_ipc(path, asTable(result));
const asLines: Saver = (path, result) => write_jsonl(path, asTable(result));

/** Each of these replaces the file only when all of it has been written. */
const SAVERS = new Map<string, Saver>([
  ['npy', exactly('.npy', save)],
  ['npz', exactly('.npz', (path, result) => savez(path, { result }))],
  ['csv', (path, result, guard) => write_csv(path, asTable(result), { guard })],
  ['tsv', (path, result, guard) => write_csv(path, asTable(result), { guard, delimiter: '\t' })],
  ['jsonl', asLines],
  ['ndjson', asLines],
  ['parquet', async (path, result) => (await parquet()).write_parquet(path, asTable(result))],
  ['arrow', asArrow],
  ['feather', asArrow],
]);

export function saverFor(
  path: string,
  format: string | undefined,
  guard: boolean | undefined,
): (result: NDArray) => Promise<void> {
  const named = path === '-' ? 'csv' : /\.(?:(csv|tsv|jsonl|ndjson)\.gz|(\w+))$/.exec(path)?.slice(1).join('');
  const saver = SAVERS.get(format ?? named ?? '');
  if (!saver)
    throw new UsageError(
      `--out needs a name that ends in one of ${[...SAVERS.keys()].map((each) => `.${each}`).join(' ')}, or --format with one of those, not ${describe(format ?? path)}`,
    );
  return async (result) => {
    try {
      await saver(path === '-' ? '/dev/stdout' : path, result, guard);
    } catch (error) {
      // A reader that has seen enough, as `head` does, is no failure.
      if (path !== '-' || !String(error).includes('EPIPE')) throw error;
    }
  };
}
