// What a pending graph would cost, from its nodes alone.

import type { OpOf } from '../../compiler/graph/node.js';
import { topologicalOrder } from '../../compiler/graph/node.js';
import { procedureOf } from '../../compiler/sweeps/table.js';
import { graphBehind, isLeaf, type Lazy } from '../graph/lazy.js';
import { SMALL_SIZE } from './capture.js';

/** Whether no loop that computes these nodes has many steps, and none reads a file. */
export function areSmall(nodes: readonly Lazy[]): boolean {
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at];
    const { kind, size, sources } = node;
    if (node.onDisk || node.hasParameter) return false;
    if (isLeaf(node)) continue;
    if (size > SMALL_SIZE || (kind !== 'view' && kind !== 'gather' && sources[0]?.size > SMALL_SIZE)) return false;
  }
  return true;
}

export const isSmall = (node: Lazy): boolean => node.size <= SMALL_SIZE && areSmall(graphBehind(node));

/** The elements of `source` that it takes to compute `wanted` elements of `node`. */
function demandOn(source: Lazy, node: Lazy, wanted: number): number {
  const { kind } = node;
  if (kind === 'reduce') return (wanted * source.size) / Math.max(1, node.size);
  const isLocal = ['view', 'ufunc', 'cast', 'check', 'gather', 'concatenate'].includes(kind);
  return isLocal ? wanted : source.size;
}

function stepsAt({ op, kind, size, shape, sources }: Lazy, wanted: number): number {
  if (kind === 'product') return size * (sources[0].shape.at(-1) as number);
  if (kind === 'sort') return size * Math.log2(2 + (shape.at(-1) as number));
  if (kind === 'butterfly') return 4 * size;
  if (kind === 'scatter') return size + sources[1].size;
  if (kind === 'sweep') return size * procedureOf(op as OpOf<'sweep'>).cost;
  if (kind === 'reduce') return Math.max(wanted, (wanted * sources[0].size) / Math.max(1, size));
  return kind === 'view' ? 0 : kind === 'scan' ? size : wanted;
}

/** The element steps that computing `roots` takes: each operation counts once for each element that is needed of it. */
export function stepsOf(roots: readonly Lazy[]): number {
  const demands = new Map(roots.map((root) => [root, root.size]));
  let steps = 0;
  for (const node of topologicalOrder(roots, ({ block, kind }) => !block && kind !== 'old').reverse()) {
    const wanted = Math.min(node.size, demands.get(node) ?? 0);
    steps += stepsAt(node, wanted);
    for (const source of node.sources) demands.set(source, (demands.get(source) ?? 0) + demandOn(source, node, wanted));
  }
  return steps;
}
