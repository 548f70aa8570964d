import type { Buffers } from '../lower/buffers.js';
import { expressionsUnder, isLoad, rootsOf } from '../nest/nest.js';
import type { Kernel, Step } from '../plan.js';

export function buffersRead(step: Step<unknown>): number[] {
  if (step.kind === 'sizing') return [step.counts];
  if (step.kind === 'sorting') return [step.source];
  return expressionsUnder(rootsOf(step))
    .filter(isLoad)
    .map(({ place }) => place.buffer);
}

export function buffersWritten(step: Step<unknown>): number[] {
  if (step.kind === 'sorting') return step.order === undefined ? [step.keys] : [step.keys, step.order];
  return step.kind === 'sizing' ? [step.target] : step.writes.map(({ place }) => place.buffer);
}

export interface Draft extends Pick<Kernel, 'steps'> {
  /** The buffers of the nodes that it stores. */
  readonly results: readonly number[];
}

/** Allocates each buffer at its first use and releases it after its last, so that later kernels can reuse the memory. */
export function assignLifetimes(drafts: readonly Draft[], buffers: Buffers, outputs: readonly number[]): Kernel[] {
  const used = drafts.map(({ results, steps }) => {
    const all = [...results, ...steps.flatMap((step) => [...buffersRead(step), ...buffersWritten(step)])];
    return new Set(all.filter((buffer) => !buffers.isInput(buffer)));
  });
  return drafts.map(({ steps }, at) => {
    const sized = steps.flatMap((step) => (step.kind === 'sizing' ? step.target : []));
    const mine = [...used[at]];
    const born = mine.filter((buffer) => used.findIndex((set) => set.has(buffer)) === at && !sized.includes(buffer));
    const dying = mine.filter((buffer) => used.findLastIndex((set) => set.has(buffer)) === at);
    return {
      allocates: born.map((buffer) => ({ buffer, bytes: buffers.bytesOf(buffer) })),
      steps,
      releases: dying.filter((buffer) => !outputs.includes(buffer)),
    };
  });
}
