// Who reads what a write is about to replace: the written value itself, or pending expressions.

import type { OpOf } from '../../compiler/graph/node.js';
import { denseStrides, sameShape } from '../../compiler/types/shape.js';
import type { Layout } from '../graph/layout.js';
import { type Lazy, newVisit } from '../graph/lazy.js';
import { Region } from '../graph/region.js';
import type { Block } from '../memory/block.js';
import type { Selection } from './selection.js';

const read = new Region();
const whole = new Region();
let visit = 0;
let wholeReaders = 0;

/** Whether the write is all that keeps `node`. Valid after `release`. */
const dies = (node: Lazy): boolean => node.visit === visit && node.place === node.readers && !node.held;

/** Follows what would be freed if `node` lost a reader. */
function release(node: Lazy, isWhole: boolean, target: Lazy): void {
  if (node === target) {
    if (isWhole) wholeReaders--;
    return;
  }
  node.place = node.visit === visit ? node.place + 1 : 1;
  node.visit = visit;
  if (!dies(node) || node.kind === 'old' || node.block) return;
  for (let at = 0; at < node.sources.length; at++) release(node.sources[at], node.readsWhole, target);
}

/** The bytes of `target` that will still be read once a write is done with `sources`, if any. */
export function stillRead(target: Lazy, sources: readonly Lazy[]): Region | undefined {
  if (target.readers === 0) return undefined;
  visit = newVisit();
  wholeReaders = target.wholeReaders;
  for (let at = 0; at < sources.length; at++) release(sources[at], true, target);
  if (wholeReaders > 0) return whole.span(0, target.bytes);
  const { views } = target;
  for (let at = views ? views.length - 1 : -1; views && at >= 0; at--) {
    if (dies(views[at])) continue;
    target.mergeView(views[at]);
    views[at] = views[views.length - 1];
    views.pop();
  }
  return target.region;
}

/** A search for the inputs of a value that could read an element of the target after the write has replaced it. */
interface Search {
  readonly target: Lazy;
  readonly layout: Layout;
  readonly written: Region;
  /** Whether an element is written in one go, so that any part of it may be read for it. */
  readonly isAtOnce: boolean;
  readonly visit: number;
  found: Lazy[] | undefined;
}

/** Reading each element just before it is replaced is safe, if only elementwise steps lie between. */
function search(node: Lazy, inStep: boolean, state: Search): void {
  const { kind, sources } = node;
  if (kind === 'value' || node.loan || (node.visit === state.visit && (inStep || node.place === 0))) return;
  node.visit = state.visit;
  node.place = inStep ? 1 : 0;
  const holder = kind === 'view' ? sources[0] : node;
  const { block } = holder;
  if (!block) {
    const isElementwise = inStep && (kind === 'ufunc' || kind === 'cast' || kind === 'pack');
    for (let at = 0; at < sources.length; at++) search(sources[at], isElementwise, state);
    return;
  }
  const targets = state.target.block as Block;
  const isShared = block === targets || (block.borrowed && block.memory.buffer === targets.memory.buffer);
  if (isShared && !holder.loan && clashes(node, holder, inStep, state)) state.found = [...(state.found ?? []), node];
}

function clashes(node: Lazy, holder: Lazy, inStep: boolean, { target, layout, written, isAtOnce }: Search): boolean {
  const { shape, dtype } = node;
  const view = node === holder ? undefined : (node.op as OpOf<'view'>);
  const offset = holder.address - target.address + (view ? view.offset : 0);
  const strides = view ? view.strides : denseStrides(shape, dtype.itemsize);
  const spare = layout.dtype.itemsize - dtype.itemsize;
  const within = offset - layout.offset;
  let isSame = inStep && within >= 0 && within <= spare && (spare === 0 || isAtOnce) && sameShape(shape, layout.shape);
  for (let axis = 0; isSame && axis < shape.length; axis++)
    isSame = shape[axis] === 1 || strides[axis] === layout.strides[axis];
  return (
    !isSame &&
    read.walk(offset, shape, strides, dtype.itemsize).meets(written) &&
    !interleaves(within, node, strides, layout)
  );
}

const gcd = (x: number, y: number): number => (y === 0 ? Math.abs(x) : gcd(y, x % y));

/** Whether the elements of two walks that start `distance` apart fall between each other, as `::2` and `1::2` do. */
function interleaves(distance: number, { shape, dtype }: Lazy, strides: readonly number[], layout: Layout): boolean {
  let pitch = 0;
  for (let axis = 0; axis < shape.length; axis++) if (shape[axis] > 1) pitch = gcd(pitch, strides[axis]);
  for (let axis = 0; axis < layout.shape.length; axis++)
    if (layout.shape[axis] > 1) pitch = gcd(pitch, layout.strides[axis]);
  const ahead = ((distance % pitch) + pitch) % pitch;
  return ahead >= layout.dtype.itemsize && ahead + dtype.itemsize <= pitch;
}

/** The inputs of `source` that a write to `selection`, which lies in `written`, could spoil before they are read. */
export function hazardsOf(
  source: Lazy,
  target: Lazy,
  { layout, indices }: Selection,
  written: Region,
): Lazy[] | undefined {
  const block = target.block as Block;
  if (target.readers === 0 && !block.borrowed) return undefined;
  const isAtOnce = source.kind === 'pack' || !layout.dtype.makeup;
  const state: Search = { target, layout, written, isAtOnce, visit: newVisit(), found: undefined };
  search(source, indices.length === 0, state);
  return state.found;
}
