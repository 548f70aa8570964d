// Which parts of a written value could read an element of the target after the write has replaced it.

import { STANDING_ALONE } from '../../compiler/lower/storage.js';
import { sameShape } from '../../compiler/types/shape.js';
import { type Layout, mayOverlap } from '../graph/layout.js';
import type { Lazy } from '../graph/lazy.js';
import { type Capture, holderOf, isInput, layoutIn } from './capture.js';

/** How a node reads what is written: not at all, each element just before it is replaced, or in some other order. */
export const APART = 0;
export const IN_STEP = 1;
const OUT_OF_STEP = 2;

/** A part of the value is computed ahead by itself if it is this many times smaller, as a pivot's row is. */
const SMALLER = 4;

const isElementwise = ({ kind }: Lazy): boolean => kind === 'ufunc' || kind === 'cast';

function isSameWalk(read: Layout, written: Layout): boolean {
  const { dtype, shape, strides } = read;
  // An element of several words is not written in one go.
  const fits = dtype === written.dtype || (dtype.itemsize === written.dtype.itemsize && !written.dtype.makeup);
  if (!fits || read.offset !== written.offset || !sameShape(shape, written.shape)) return false;
  for (let axis = 0; axis < shape.length; axis++)
    if (shape[axis] > 1 && strides[axis] !== written.strides[axis]) return false;
  return true;
}

export function readingOfInput(input: Lazy, target: Lazy, written: Layout): number {
  const holder = holderOf(input);
  const isShared =
    holder.block === target.block || (holder.isBorrowed && holder.block?.memory.buffer === target.block?.memory.buffer);
  if (!isShared) return APART;
  const layout = layoutIn(input);
  const read = holder === target ? layout : { ...layout, offset: layout.offset + holder.address - target.address };
  return isSameWalk(read, written) ? IN_STEP : mayOverlap(read, written) ? OUT_OF_STEP : APART;
}

/** Whether an earlier kernel of the plan stores `node`. A copy or a view may be simplified away. */
const isStoredFirst = (node: Lazy, { roots }: Capture): boolean =>
  STANDING_ALONE.includes(node.kind) || (node.kind !== 'cast' && node.kind !== 'view' && roots.includes(node));

/** The nodes that must be computed before `write`, the last root of `capture`, changes anything. */
export function hazardsOf(capture: Capture, write: Lazy, target: Lazy, written: Layout): Lazy[] | undefined {
  if (capture.targetReads === 1 && !target.isBorrowed) return undefined;
  const { nodes } = capture;
  const readings: number[] = [];
  for (let place = 0; nodes[place] !== write; place++) {
    const node = nodes[place];
    const { sources } = node;
    let reading = APART;
    if (isInput(node)) reading = readingOfInput(node, target, written);
    else {
      for (let at = 0; at < sources.length; at++) reading = Math.max(reading, readings[sources[at].place]);
      if (reading !== APART && !isElementwise(node)) reading = isStoredFirst(node, capture) ? APART : OUT_OF_STEP;
    }
    readings.push(reading);
  }
  const value = write.sources[1];
  if (write.sources.length > 2) {
    const spoilt = write.sources.slice(1).filter(({ place }) => readings[place] !== APART);
    return spoilt.length > 0 ? spoilt : undefined;
  }
  if (readings[value.place] !== OUT_OF_STEP) return undefined;
  const parts = [value];
  for (const part of parts)
    for (const source of isElementwise(part) ? part.sources : [])
      if (readings[source.place] === OUT_OF_STEP && !parts.includes(source)) parts.push(source);
  const causes = parts.filter((part) => !isElementwise(part));
  return causes.every(({ size }) => SMALLER * size <= write.size) ? causes : [value];
}
