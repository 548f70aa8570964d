import type { Progress } from './run/progress.js';

/** The most that a WebAssembly memory can hold. */
export const MAX_HEAP_BYTES = 2 ** 32;
export const MAX_THREADS = 64;

/** The blocks of all buffers together: enough to share among threads, and still in cache when they are read. */
export const BLOCK_BYTES = 2 << 20;

export interface Settings {
  backend: 'auto' | 'js' | 'wasm' | 'native';
  fuse: boolean;
  collect: boolean;
  /** Unset means one per core, up to `DEFAULT_THREADS`. */
  threads: number | undefined;
  /** Unset means as much as the platform can reclaim in time. */
  heapBytes: number | undefined;
  blockBytes: number;
  onProgress: ((progress: Progress) => void) | undefined;
}

export const settings: Settings = {
  backend: 'auto',
  fuse: true,
  collect: true,
  threads: undefined,
  heapBytes: undefined,
  blockBytes: BLOCK_BYTES,
  onProgress: undefined,
};

/** Running totals since the program started. */
export interface Stats {
  /** Loop nests that were turned into code. One that changes from WebAssembly to native code counts once. */
  kernelsCompiled: number;
  /** Plans that were made. Each holds for a class of shapes. */
  plansMade: number;
  /** Kernels that ran. One kernel stores one group of results, in one or more loop nests. */
  kernelsRun: number;
  /** Kernels that ran without compiling anything. */
  cacheHits: number;
  /** Loop nests that ran with vectors on the WebAssembly heap. */
  wasmRuns: number;
  /** The `wasmRuns` that were native code. */
  nativeRuns: number;
  /** Loop nests that were offered to several threads. */
  threadedRuns: number;
  /** Bytes given to arrays and temporaries. A reused buffer counts again. */
  bytesAllocated: number;
  /** Bytes that writes copied for pending expressions, which must go on seeing the old elements. */
  bytesCopied: number;
  /** Bytes that arrays hold now, with those of garbage that has not been found yet. */
  liveBytes: number;
  /** Bytes read from the files of arrays on disk. */
  bytesRead: number;
}

export const totals: Stats = {
  kernelsCompiled: 0,
  plansMade: 0,
  kernelsRun: 0,
  cacheHits: 0,
  wasmRuns: 0,
  nativeRuns: 0,
  threadedRuns: 0,
  bytesAllocated: 0,
  bytesCopied: 0,
  liveBytes: 0,
  bytesRead: 0,
};

// A total that outgrew V8's small integers would throw away all optimised code that adds to it.
for (const start of [0.5, 0]) for (const key of Object.keys(totals) as (keyof Stats)[]) totals[key] = start;
