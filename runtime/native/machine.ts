// Executable memory and calls into it, through the optional package koffi. Only what has been run is switched on: Node on
// Linux and x86-64.

import type * as ffi from 'koffi';
import type { MachineCode } from '../../compiler/backends/x64/assemble.js';
import { probes, supportedTargets } from '../../compiler/backends/x64/features.js';
import type { Target } from '../../compiler/target.js';
import { builtin } from '../platform.js';
import { settings } from '../settings.js';
import { anchor } from './anchor.js';

/** A function of six integers. */
export type Foreign = (...args: number[]) => number;

const PROTECTION = { read: 1, write: 2, execute: 4 };
const PRIVATE_AND_ANONYMOUS = 0x22;
const HUGE_PAGES = 14;

export const SIGNATURE = ['int64_t', Array<string>(6).fill('int64_t')] as const;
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
  private readonly signature: ReturnType<typeof ffi.proto>;
  private readonly owners = new FinalizationRegistry(([pages, bytes]: number[]) => this.system.munmap(pages, bytes));

  constructor(private readonly koffi: typeof ffi) {
    const libc = koffi.load(LIBC);
    this.system = {
      mmap: libc.func('intptr_t mmap(intptr_t, size_t, int, int, int, long)'),
      mprotect: libc.func('int mprotect(intptr_t, size_t, int)'),
      munmap: libc.func('int munmap(intptr_t, size_t)'),
      madvise: libc.func('int madvise(intptr_t, size_t, int)'),
      memcpy: libc.func(MEMCPY),
      fill: libc.func('intptr_t memcpy(intptr_t, const void *, size_t)'),
    };
    this.signature = koffi.proto(SIGNATURE[0], SIGNATURE[1]);
    const [cpuid, xgetbv] = Object.values(probes()).map((bytes) => this.install({ bytes, entry: 0 }, this));
    const ask = (address: number, leaf: number, register: number): number =>
      this.link(address)(leaf, register, 0, 0, 0, 0);
    this.targets =
      cpuid && xgetbv
        ? supportedTargets(
            (leaf, register) => ask(cpuid, leaf, register),
            () => ask(xgetbv, 0, 0),
          )
        : [];
  }

  /**
   * Gives the address of the code's entry, or nothing if the system refuses. The pages are writable first and executable
   * then, never both. They last as long as `owner`, so whoever lets a thread run them must hold that.
   */
  install({ bytes, entry }: MachineCode, owner: object): number | undefined {
    const { mmap, fill, mprotect } = this.system;
    const pages = mmap(0, bytes.length, PROTECTION.read | PROTECTION.write, PRIVATE_AND_ANONYMOUS, -1, 0);
    if (pages === -1) return undefined;
    this.owners.register(owner, [pages, bytes.length]);
    fill(pages, bytes, bytes.length);
    return mprotect(pages, bytes.length, PROTECTION.read | PROTECTION.execute) === 0 ? pages + entry : undefined;
  }

  link(address: number): Foreign {
    return this.koffi.decode(BigInt(address), this.signature);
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

/** Loads koffi, which takes about 10 ms. Nothing where there can be no native code. */
export function theMachine(): Machine | undefined {
  opened ??= { machine: isPossible ? open() : undefined };
  return opened.machine;
}

export const allowsNative = (): boolean => settings.backend === 'auto' || settings.backend === 'native';
export const isMachineOpen = (): boolean => opened !== undefined;
export const mayHaveMachine = (): boolean => (opened ? opened.machine !== undefined : isPossible);
