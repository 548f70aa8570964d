// The kernel cache. Its key is the whole program as text, which holds dtypes and patterns but no sizes or values.

import { interpret } from '../../compiler/backends/interpreter/interpret.js';
import { compileJs, type JsKernel } from '../../compiler/backends/js/generate.js';
import { generateWasm, type WasmKernel } from '../../compiler/backends/wasm/generate.js';
import { generatePcg } from '../../compiler/backends/wasm/pcg.js';
import { generateSort } from '../../compiler/backends/wasm/sort.js';
import type { NativeCode } from '../../compiler/backends/x64/generate.js';
import { generateNative } from '../../compiler/backends/x64/generate.js';
import { type Program, showProgram } from '../../compiler/loops/program.js';
import type { Formulas } from '../../compiler/ufuncs/expand.js';
import type { Follower, Heap } from '../memory/heap.js';
import { type Machine, theMachine } from '../native/machine.js';
import { totals } from '../settings.js';
import type { Kernel } from '../threads/pool.js';
import { HOST_FUNCTIONS } from '../threads/protocol.js';
import { BoundedCache } from './cache.js';

const CACHE_BYTES = 32 << 20;
/** Machine code takes a page or two, and some bytes for each character of the program. */
const bytesOf = (_: unknown, program: string): number => 16384 + 8 * program.length;

const scripts = new BoundedCache<string, JsKernel>(CACHE_BYTES, bytesOf);
const modules = new BoundedCache<string, Kernel>(CACHE_BYTES, bytesOf);

let lastId = 0;

function cached<Code>(
  cache: BoundedCache<string, Code>,
  key: string,
  compile: (id: number) => Code,
  isNew = true,
): Code {
  const known = cache.get(key);
  if (!known && isNew) totals.kernelsCompiled++;
  return known ?? cache.set(key, compile(++lastId));
}

let hasWarned = false;

/** Where a page's policy forbids generated code, the program is interpreted. */
function interpreted(program: Program): JsKernel {
  if (!hasWarned)
    console.warn(
      "numfuse may not generate JavaScript here, so it interprets the kernels that do not run as WebAssembly, slowly. In the content security policy, 'wasm-unsafe-eval' makes large kernels fast, and 'unsafe-eval' all.",
    );
  hasWarned = true;
  return interpret(program);
}

export const jsKernelFor = (program: Program, formulas: Formulas): JsKernel =>
  cached(scripts, formulas + showProgram(program), () => compileJs(program, formulas) ?? interpreted(program));

function instantiate(id: number, bytes: Uint8Array<ArrayBuffer>, heap: Heap): Kernel {
  const link = (): WasmKernel =>
    new WebAssembly.Instance(new WebAssembly.Module(bytes), { host: { ...HOST_FUNCTIONS, memory: heap.wasm } }).exports
      .run as WasmKernel;
  const module: Kernel & Follower = {
    id,
    bytes,
    entry: 0,
    mayStop: false,
    run: link(),
    renew() {
      module.run = (...args) => {
        module.run = link();
        module.run(...args);
      };
    },
  };
  return heap.follows(module);
}

function install(id: number, code: NativeCode, heap: Heap): Kernel {
  const machine = theMachine() as Machine;
  const { call } = machine;
  let base = machine.addressOf(heap.wasm);
  const kernel = {
    id,
    bytes: new Uint8Array(0),
    entry: 0,
    mayStop: code.mayStop,
    run: (frame: number, scratch: number, from: number, to: number): void =>
      void call(base, heap.lastAddress, frame, scratch, from, to, kernel.entry),
    renew(): void {
      base = machine.addressOf(heap.wasm);
    },
  };
  kernel.entry = machine.install(code, kernel);
  return heap.follows(kernel);
}

/** It `isNew` unless it replaces a kernel of the same nest. */
export function kernelFor(program: Program, heap: Heap, isNew = true): Kernel {
  const compile = (id: number): Kernel =>
    program.target.backend === 'native'
      ? install(id, generateNative(program), heap)
      : instantiate(id, generateWasm(program), heap);
  return cached(modules, showProgram(program), compile, isNew);
}

export const sortKernel = (hasOrder: boolean, heap: Heap): Kernel =>
  cached(modules, hasOrder ? 'argsort' : 'sort', (id) => instantiate(id, generateSort(hasOrder), heap));

export const pcgKernel = (heap: Heap): Kernel => cached(modules, 'pcg', (id) => instantiate(id, generatePcg(), heap));
