// Which back end a kernel runs on. All give the same bits but for large products, so a kernel may change over at any time.

import { hasRelaxedSimd } from '../../compiler/backends/wasm/features.js';
import type { ProductTargets } from '../../compiler/target.js';
import { TARGETS, type Target } from '../../compiler/target.js';
import { theHeap } from '../memory/heap.js';
import { allowsNative, isMachineOpen, mayHaveMachine, theMachine } from '../native/machine.js';
import { settings } from '../settings.js';

/** Below this much work in a call, wide vectors save less than a foreign call costs. */
export const NATIVE_WORK = 1 << 13;
/** About the time that it takes to compile a kernel, and to load koffi and the compiler. Each waits until as much has been spent without it. */
const COMPILING_WORK = 1 << 23;
const WORK_PER_BYTE = 1 << 12;
/** A kernel that starts as native code saves its compilation as WebAssembly. */
const STARTING_WORK = 1 << 20;
const LOADING_WORK = 1 << 28;

let workWithout = 0;

/** Whether kernels run as JavaScript, or on the heap with vectors. */
export const currentBackend = (): 'js' | 'wasm' => (settings.backend === 'js' || !theHeap() ? 'js' : 'wasm');

const nativeTarget = (): Target | undefined => (allowsNative() ? theMachine()?.targets[0] : undefined);

/** The native target for a call of `work`, if that pays for a kernel of `bytes` that has done `done` so far. */
export function nativeTargetFor(work: number, done: number, bytes = 0): Target | undefined {
  if (settings.backend === 'native') return nativeTarget();
  if (work < NATIVE_WORK || done + work < (done === 0 ? STARTING_WORK : COMPILING_WORK + bytes * WORK_PER_BYTE))
    return undefined;
  return isMachineOpen() || workWithout + work >= LOADING_WORK ? nativeTarget() : undefined;
}

export function countWork(work: number): void {
  if (work >= NATIVE_WORK) workWithout += work;
}

export const PRODUCT_TARGETS: ProductTargets = {
  likely: () => (allowsNative() && mayHaveMachine() ? TARGETS.avx512 : TARGETS.simd128),
  best() {
    if (currentBackend() === 'js') return TARGETS.js;
    return nativeTarget() ?? (hasRelaxedSimd() ? TARGETS.relaxed128 : TARGETS.simd128);
  },
};
