// Which graphs run without a plan. That depends on the graph and its shapes, never on what a cache holds.

import type { OpOf } from '../../compiler/graph/node.js';
import { FEW_STEPS, MAX_FOLDED_STEPS } from '../../compiler/statement.js';
import { CACHE_LINE_BYTES } from '../../compiler/tuning.js';
import { findsPosition } from '../../compiler/ufuncs/reducers.js';
import { type Lazy, MAX_DIRECT_AXES, newVisit } from '../graph/lazy.js';
import type { Block } from '../memory/block.js';
import { MAX_ELEMENTS } from '../memory/memory.js';
import { settings } from '../settings.js';
import { isUniform } from './statement.js';

/** Up to this many steps in its longest loop, a graph stays in cache, and a plan would cost more than it saves. */
export const SMALL_STEPS = 1 << 18;

export const isSmall = ({ reach, onDisk }: Lazy): boolean => reach <= SMALL_STEPS && !onDisk;

/** Whether `node` is one elementwise loop of `size` steps along rows in the heap, which no plan could improve on. */
export function isOneLoop(node: Lazy, size: number, visit: number, isFolded = false): boolean {
  const { kind, sources, shape } = node;
  if (kind === 'value' || kind === 'constant' || node.visit === visit) return true;
  node.visit = visit;
  if (
    node.dtype.makeup ||
    shape.length > MAX_DIRECT_AXES ||
    (node.size > 1 && shape[shape.length - 1] < FEW_STEPS && !(isFolded && node.size < size))
  )
    return false;
  if (kind === 'stored') return (node.block as Block).memory.resident;
  if (kind === 'view') {
    node.skipView();
    const [source] = node.sources;
    const stride = (node.op as OpOf<'view'>).strides.at(-1) ?? 0;
    return isUniform(node, source) || (source.block?.memory.resident === true && Math.abs(stride) < CACHE_LINE_BYTES);
  }
  if ((kind !== 'ufunc' && kind !== 'cast') || (node.size !== size && node.size !== 1)) return false;
  return sources.every((source) => isOneLoop(source, size, visit, isFolded));
}

/** Whether `node` is small work on reductions that are each one loop, and that could not share a pass. */
function isOneReduction(node: Lazy, state: { reductions: number }): boolean {
  const { kind, sources } = node;
  if (isSmall(node)) return true;
  if (node.size > SMALL_STEPS) return false;
  // A plan searches block by block, several times as fast.
  if (kind === 'reduce' && findsPosition((node.op as OpOf<'reduce'>).name)) return false;
  if (kind === 'reduce') return ++state.reductions === 1 && isOneLoop(sources[0], sources[0].size, newVisit(), true);
  return (kind === 'ufunc' || kind === 'cast') && sources.every((source) => isOneReduction(source, state));
}

/** Whether `node` is computed without a plan. */
export function runsDirectly(node: Lazy): boolean {
  if (isSmall(node)) return true;
  if (settings.backend === 'js' || node.size > MAX_ELEMENTS) return false;
  if (node.size > SMALL_STEPS) return isOneLoop(node, node.size, newVisit());
  return node.reach <= MAX_FOLDED_STEPS && isOneReduction(node, { reductions: 0 });
}
