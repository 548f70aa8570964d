// Executable memory and calls into it, through the optional package koffi. Only what has been run is switched on: Node on
// Linux and x86-64.
//
// koffi aborts the process if JavaScript is terminated while it loads or declares a function. Its calls are safe. So all
// functions are declared at once, kernels are called through one of them, and this waits for a time when nothing can
// terminate it.

import type * as ffi from 'koffi';
import type { MachineCode } from '../../compiler/backends/x64/assemble.js';
import { probes, supportedTargets, trampoline } from '../../compiler/backends/x64/features.js';
import { type Target, Unsupported } from '../../compiler/target.js';
import { outsideScripts } from '../interruption.js';
import { builtin } from '../platform.js';
import { settings } from '../settings.js';
import { anchor } from './anchor.js';

const PROTECTION = { read: 1, write: 2, execute: 4 };
const PRIVATE_AND_ANONYMOUS = 0x22;
const HUGE_PAGES = 14;

export const SIGNATURE = ['int64_t', Array<string>(7).fill('int64_t')] as const;
/** Given one array twice and no bytes to copy, it tells the address of that array. */
export const MEMCPY = 'intptr_t memcpy(void *, const void *, size_t)';
export const LIBC = 'libc.so.6';

export class Machine {
  /** The widest first. */
  targets: readonly Target[];
  private readonly system: Record<
    'mmap' | 'mprotect' | 'munmap' | 'madvise' | 'memcpy' | 'fill',
    (...args: unknown[]) => number
  >;
  /** The address of the trampoline, and a call of it: six integers, and then the entry of the code that gets them. */
  readonly gate: number;
  readonly call: (...args: number[]) => number;
  private readonly owners = new FinalizationRegistry(([pages, bytes]: number[]) => this.system.munmap(pages, bytes));

  constructor(koffi: typeof ffi) {
    const libc = koffi.load(LIBC);
    this.system = {
      mmap: libc.func('intptr_t mmap(intptr_t, size_t, int, int, int, long)'),
      mprotect: libc.func('int mprotect(intptr_t, size_t, int)'),
      munmap: libc.func('int munmap(intptr_t, size_t)'),
      madvise: libc.func('int madvise(intptr_t, size_t, int)'),
      memcpy: libc.func(MEMCPY),
      fill: libc.func('intptr_t memcpy(intptr_t, const void *, size_t)'),
    };
    const [gate, cpuid, xgetbv] = [trampoline(), ...Object.values(probes())].map((bytes) =>
      this.install({ bytes, entry: 0 }, this),
    );
    this.gate = gate;
    this.call = koffi.decode(BigInt(gate), koffi.proto(...SIGNATURE));
    this.targets = supportedTargets(
      (leaf, register) => this.call(leaf, register, 0, 0, 0, 0, cpuid),
      () => this.call(0, 0, 0, 0, 0, 0, xgetbv),
    );
  }

  /**
   * Gives the address of the code's entry, unless the system refuses. The pages are writable first and executable
   * then, never both. They last as long as `owner`, so whoever lets a thread run them must hold that.
   */
  install({ bytes, entry }: MachineCode, owner: object): number {
    const { mmap, fill, mprotect } = this.system;
    const pages = mmap(0, bytes.length, PROTECTION.read | PROTECTION.write, PRIVATE_AND_ANONYMOUS, -1, 0);
    if (pages === -1) throw new Unsupported();
    this.owners.register(owner, [pages, bytes.length]);
    fill(pages, bytes, bytes.length);
    if (mprotect(pages, bytes.length, PROTECTION.read | PROTECTION.execute) !== 0) throw new Unsupported();
    return pages + entry;
  }

  /** Asks for pages of 2 MiB, as NumPy does. They take far less time to touch first, and to find again. */
  adviseHugePages(memory: WebAssembly.Memory, start: number, end: number): void {
    this.system.madvise(this.addressOf(memory) + start, end - start, HUGE_PAGES);
  }

  addressOf(memory: WebAssembly.Memory): number {
    const first = new Uint8Array(memory.buffer, 0, 1);
    return this.system.memcpy(first, first, 0);
  }
}

const { platform, arch, versions } = globalThis.process ?? {};
/** Whether it is worth looking for koffi. */
const isPossible = anchor !== undefined && platform === 'linux' && arch === 'x64' && !versions.bun && !versions.deno;

let opened: { machine: Machine | undefined } | undefined;

function open(): Machine | undefined {
  try {
    const machine = new Machine(builtin('module')?.createRequire(anchor as string)('koffi'));
    return machine.targets.length > 0 ? machine : undefined;
  } catch {
    return undefined;
  }
}

const safely = outsideScripts();

/** Loads koffi, which takes about 10 ms. Nothing where there can be no native code, or not yet. */
export function theMachine(): Machine | undefined {
  if (!opened && mayHaveMachine())
    safely(() => {
      opened ??= { machine: open() };
    });
  return opened?.machine;
}

export const allowsNative = (): boolean => settings.backend === 'auto' || settings.backend === 'native';
export const isMachineOpen = (): boolean => opened !== undefined;
/** A worker thread's parent may terminate it at any time, so there native code has to be asked for. */
export const mayHaveMachine = (): boolean =>
  opened
    ? opened.machine !== undefined
    : isPossible && (settings.backend === 'native' || builtin('worker_threads')?.isMainThread === true);
