import type { Node, OpOf } from '../graph/node.js';
import { along, multiple, scale, sum } from '../nest/affine.js';
import { blocksOf } from '../nest/blocks.js';
import type { Nest } from '../nest/nest.js';
import { productOf } from '../sizes/shapes.js';
import { ceilDiv, mul, sub } from '../sizes/size.js';
import { ufunc } from '../ufuncs/table.js';
import type { Context } from './values.js';
import { Values } from './values.js';

/** Scatter nodes with the same labels share one pass. Each block has tables of its own, so blocks go to threads. */
export function lowerScatter(context: Context, nodes: readonly Node[]): Nest[] {
  const { exprs, storage } = context;
  const values = new Values(context);
  const [
    {
      shape,
      sources: [labels],
    },
  ] = nodes;
  const [[blocks, slots], [rows], width] = [shape, labels.shape, productOf(shape.slice(2))];
  const nameOf = ({ op }: Node): string => (op as OpOf<'scatter'>).name;
  const all = exprs.freshAxis(productOf(shape));
  const starts = nodes.map((node) => {
    const { scalar } = node.dtype;
    const neutral = exprs.constant(scalar, ufunc(nameOf(node)).neutral?.(scalar) ?? 0);
    return { place: values.storedAt(node, along(all)), value: neutral };
  });
  const clearing: Nest = { kind: 'nest', axes: [all], ordered: [], writes: starts };
  if (rows === 0) return [clearing];

  storage.flatten(nodes.flatMap(({ sources }) => sources));
  const { outer, inner, index } = blocksOf(exprs, exprs.freshAxis(rows), ceilDiv(rows, blocks));
  const columns = width !== 1 ? [exprs.freshAxis(width)] : [];
  const column = sum(...columns.map((axis) => along(axis)));
  const axes = [outer, inner, ...columns];
  // No label can reach outside the table, whatever a graph from elsewhere holds.
  const label = exprs.apply('minimum', 'u32', values.within(axes, labels, index), exprs.size('u32', sub(slots, 1)));
  const entry = sum(along(outer, mul(slots, width)), multiple(label, slots, width), column);
  const writes = nodes.map((node) => {
    const place = values.storedAt(node, entry);
    const value = values.within(axes, node.sources[1], sum(scale(index, width), column));
    return { place, value: exprs.apply(nameOf(node), place.type, exprs.load(place, true), value) };
  });
  return [clearing, { kind: 'nest', axes, ordered: [inner], writes }];
}
