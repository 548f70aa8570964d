import { refuse } from '../../../compiler/errors.js';
import { forgetForms } from '../../../runtime/evaluate/forms.js';
import type { Progress } from '../../../runtime/run/progress.js';
import { BLOCK_BYTES, MAX_HEAP_BYTES, MAX_THREADS, type Stats, settings, totals } from '../../../runtime/settings.js';
import { describe } from '../../array/arguments/describe.js';
import { integerOf } from '../../array/arguments/integers.js';
import { oneOf, signature } from '../../array/arguments/keywords.js';

/** How kernels run. What is left out stays as it is. */
export interface Configuration {
  /** `'auto'` (the default) runs kernels as WASM, and as native code where that pays. The others take one back end wherever it can run. */
  backend?: 'auto' | 'js' | 'wasm' | 'native';
  /** With `false`, each operation is computed and stored as it is written, except inside `compile`. For comparing and debugging. */
  fuse?: boolean;
  /** With `false`, numfuse never asks for a garbage collection. Loops then need `dispose` or `scope` to reuse memory. */
  collect?: boolean;
  /** Threads for a large kernel, the calling one included. `null` restores the default: one per core, up to 8. */
  threads?: number | null;
  /** The most that arrays may take of the WASM heap, up to 4 GiB; more go to ordinary buffers. `null` restores the default. */
  heapBytes?: number | null;
  /** About how much of an array on disk is in memory at a time. `null` restores the default, 2 MiB. */
  blockBytes?: number | null;
  /** Called about ten times a second during a long run over arrays on disk. An error that it throws stops the run. */
  onProgress?: ((progress: Progress) => void) | null;
}

const CONFIGURE = signature<Configuration>()(
  [],
  ['backend', 'fuse', 'collect', 'threads', 'heapBytes', 'blockBytes', 'onProgress'],
);

function within(what: string, value: unknown, least: number, greatest: number): number | undefined {
  if (value === null || value === undefined) return undefined;
  const number = integerOf(what, value);
  return number >= least && number <= greatest
    ? number
    : refuse('ValueError', `${what} must be from ${least} to ${greatest}, not ${number}`);
}

/** Changes how kernels run, from now on. Existing arrays stay valid. */
export function configure(configuration: Configuration): void {
  const {
    backend = settings.backend,
    fuse = settings.fuse,
    collect = settings.collect,
    threads = settings.threads,
    heapBytes = settings.heapBytes,
    blockBytes = settings.blockBytes,
    onProgress = settings.onProgress,
  } = CONFIGURE('configure', [configuration]);
  if (onProgress && typeof onProgress !== 'function')
    refuse('TypeError', `onProgress must be a function, not ${describe(onProgress)}`);
  for (const [name, value] of Object.entries({ fuse, collect }))
    if (typeof value !== 'boolean') refuse('TypeError', `${name} must be true or false, not ${describe(value)}`);
  const before = settings.backend;
  Object.assign(settings, {
    backend: oneOf('backend', backend, ['auto', 'js', 'wasm', 'native']),
    fuse,
    collect,
    threads: within('threads', threads, 1, MAX_THREADS),
    heapBytes: within('heapBytes', heapBytes, 0, MAX_HEAP_BYTES),
    blockBytes: within('blockBytes', blockBytes, 1, 64 << 20) ?? BLOCK_BYTES,
    onProgress: onProgress || undefined,
  });
  // Plans of products, and launchers, are made for a back end.
  if (settings.backend !== before) forgetForms();
}

/** Running totals of kernels and memory since the program started. */
export const stats = (): Stats => ({ ...totals });
