// What differs between Node and a browser. Built-ins are asked for at run time, so that no bundler sees an import.
import type * as fs from 'node:fs';
import type modules from 'node:module';
import type * as os from 'node:os';
import type * as path from 'node:path';
import type * as timers from 'node:timers';
import type * as url from 'node:url';
import type * as util from 'node:util';
import type * as v8 from 'node:v8';
import type * as vm from 'node:vm';
import type * as workerThreads from 'node:worker_threads';
import type * as zlib from 'node:zlib';

interface Builtins {
  fs: typeof fs;
  module: typeof modules;
  os: typeof os;
  path: typeof path;
  timers: typeof timers;
  url: typeof url;
  util: typeof util;
  v8: typeof v8;
  vm: typeof vm;
  worker_threads: typeof workerThreads;
  zlib: typeof zlib;
}

/** A module of Node, or nothing elsewhere. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  return globalThis.process?.getBuiltinModule?.(name) as Builtins[Name] | undefined;
}

export const coreCount = (): number =>
  builtin('os')?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;

/** A platform may not know an amount of memory, and Deno tells it only with `--allow-sys`. */
function orUnlimited(ask: () => number | undefined): number {
  try {
    return ask() ?? Infinity;
  } catch {
    return Infinity;
  }
}

export const machineBytes = (): number => orUnlimited(() => builtin('os')?.totalmem());

/** The memory that this process could still take, within its container's limit. */
export const freeBytes = (): number =>
  orUnlimited(() => globalThis.process?.availableMemory?.() ?? builtin('os')?.freemem());

// jsdom hides these two.
const codecs = (): Pick<typeof globalThis, 'TextEncoder' | 'TextDecoder'> =>
  typeof TextEncoder === 'function' ? globalThis : (builtin('util') as unknown as typeof globalThis);
export const textEncoder = (): TextEncoder => new (codecs().TextEncoder)();
export const textDecoder = (label?: string, options?: TextDecoderOptions): TextDecoder =>
  new (codecs().TextDecoder)(label, options);

/** Whether this code runs in a `vm` context, as under Jest. Its owner drops it without a word, which no thread would notice. */
export const isSandboxed = (): boolean =>
  builtin('vm') !== undefined && !(builtin('vm')?.createContext instanceof Function);

/** What JavaScript's own heap can still take. Running out of it ends the process. */
export const freeHeapBytes = (): number =>
  orUnlimited(() => {
    const heap = builtin('v8')?.getHeapStatistics();
    // The limit counts the young generation, where nothing stays.
    return heap && heap.heap_size_limit - (48 << 20) - heap.used_heap_size;
  });
