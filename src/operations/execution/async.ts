import { refuse } from '../../../compiler/errors.js';
import { evaluateAsync } from '../../../runtime/evaluate/async.js';
import type { Progress } from '../../../runtime/run/progress.js';
import { describe } from '../../array/arguments/describe.js';
import { signature } from '../../array/arguments/keywords.js';
import { currentOf, selectionIn } from '../../array/core.js';
import type { NDArray } from '../../array/ndarray.js';
import { isPartOfLongRun } from '../../array/partial.js';
import { plainArrays } from './compute.js';

/** How to watch and stop one run. */
export interface RunOptions {
  /** Called as the run goes on. An error that it throws stops the run. */
  onProgress?: (progress: Progress) => void;
  /** Stops the run, which rejects with the signal's reason. */
  signal?: AbortSignal;
}

const RUN = signature<RunOptions>()([], ['onProgress', 'signal']);

export function runOptions(name: string, options: unknown): RunOptions {
  const { onProgress, signal } = RUN(name, [options]);
  if (onProgress !== undefined && typeof onProgress !== 'function')
    refuse('TypeError', `onProgress must be a function, not ${describe(onProgress)}`);
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function')
    refuse('TypeError', `signal must be an AbortSignal, not ${describe(signal)}`);
  return { onProgress, signal };
}

async function computeAll(arrays: readonly NDArray[], options: RunOptions): Promise<void> {
  const selections = arrays.map((a) => selectionIn(a)?.chosen());
  await evaluateAsync(
    selections.filter((node) => node !== undefined),
    options,
  );
  await evaluateAsync(
    arrays.flatMap((a) => (a.isDisposed || isPartOfLongRun(a) ? [] : currentOf(a))),
    options,
  );
  options.onProgress?.({ fraction: 1, pass: 1, passes: 1 });
}

/**
 * As `compute`, with the same bits, while the event loop goes on. Other calls and writes meanwhile are safe. An abort
 * rejects with the signal's reason, and leaves the arrays pending.
 */
export async function compute_async<const Arrays extends readonly (NDArray | { compute(): unknown })[]>(
  arrays: Arrays,
  options?: RunOptions,
): Promise<[...Arrays]> {
  if (!Array.isArray(arrays))
    refuse('TypeError', `compute_async takes a list of arrays, as in compute_async([a]), not ${describe(arrays)}`);
  const { signal, onProgress } = runOptions('compute_async', options);
  const parts = plainArrays('compute_async', arrays);
  signal?.throwIfAborted();
  for (const part of parts) if (part.isDisposed) currentOf(part);
  let latest: Progress = { fraction: 0, pass: 1, passes: 1 };
  // A run starts again after a write to what it reads, but its progress must not go back.
  const report = (progress: Progress): void => {
    latest =
      progress.fraction === 1
        ? { ...latest, fraction: 1, pass: latest.passes }
        : progress.fraction < latest.fraction
          ? latest
          : progress;
    onProgress?.(latest);
  };
  // A slice that cannot be cut goes on after an abort, but nobody waits for it.
  await new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason);
    signal?.addEventListener('abort', abort);
    computeAll(parts, { signal, onProgress: onProgress && report })
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener('abort', abort));
  });
  return [...arrays] as [...Arrays];
}
