// The real numbers inside other dtypes, as nodes: words, the parts of a complex number, ticks, fields.

import { recordType, subarrayType } from '../../../compiler/types/composite.js';
import { complex128, type DType, type Field, fieldsOf, uint8, widthOf } from '../../../compiler/types/dtype.js';
import { denseStrides, type Shape, sameShape } from '../../../compiler/types/shape.js';
import type { LazyOp } from '../../../runtime/graph/lazy.js';
import { copyOf, Lazy, nodeOf, viewNode } from '../../../runtime/graph/lazy.js';
import { constantNode } from '../arguments/scalars.js';
import { isOpen } from '../values/encode.js';
import { convertNode } from './cast.js';
import { concatenateNodes } from './concatenate.js';
import { broadcastNode, stridedNode } from './views.js';

/** What lies `offset` bytes into each element of `node`, as `dtype`. A subarray adds its axes. */
export function partNode(node: Lazy, dtype: DType, offset = 0): Lazy {
  const { op, sources } = node;
  const { base } = dtype;
  const inner = dtype.makeup?.subarray?.[1];
  const shape = inner ? [...node.shape, ...inner] : node.shape;
  for (let at = 0; op.kind === 'pack' && at < sources.length; at++)
    if (op.offsets[at] === offset && sources[at].dtype === base && sameShape(sources[at].shape, shape))
      return sources[at];
  // A view of a view is one view, or the first would have to be stored.
  const outer = op.kind === 'view' ? op.strides : denseStrides(node.shape, node.dtype.itemsize);
  const strides = inner ? [...outer, ...denseStrides(inner, base.itemsize)] : outer;
  if (op.kind === 'view') return viewNode(sources[0], { dtype: base, shape, strides, offset: op.offset + offset });
  return viewNode(node, { dtype: base, shape, strides, offset });
}

const TWO_DOUBLES: LazyOp = { kind: 'pack', offsets: [0, 8] };

/** The complex128 of two float64 nodes of one shape. */
export const packedDoubles = (re: Lazy, im: Lazy): Lazy =>
  new Lazy(TWO_DOUBLES, 'pack', 1 + re.shape.length, complex128, re.shape, re, im);

/** The words of each element, along a new last axis. */
export const wordsNode = (node: Lazy): Lazy => partNode(node, subarrayType(node.dtype.word, [widthOf(node.dtype)]));

/** The elements of `dtype` whose words lie along the last axis of `words`. */
export function fromWords(words: Lazy, dtype: DType): Lazy {
  const shape = words.shape.slice(0, -1);
  return nodeOf({ kind: 'view', offset: 0, strides: denseStrides(shape, dtype.itemsize) }, dtype, shape, [
    words.dtype === dtype.word ? words : copyOf(words, dtype.word),
  ]);
}

export const zerosNode = (dtype: DType, shape: Shape): Lazy => constantNode(0, dtype, shape);

/** `words` cut, or padded with zeros, to `width` along the last axis. */
export function resized(words: Lazy, width: number): Lazy {
  const { dtype, shape } = words;
  const missing = width - (shape.at(-1) as number);
  if (missing > 0)
    return concatenateNodes([words, zerosNode(dtype.native, shape.with(-1, missing))], shape.length - 1, dtype.native);
  return missing === 0 ? words : stridedNode(words, shape.with(-1, width), denseStrides(shape, dtype.itemsize));
}

/** Records of `dtype` from a node for each field, which broadcasts to it. Gaps are zeros. */
export function packNode(dtype: DType, shape: Shape, columns: readonly Lazy[]): Lazy {
  const fields = (fieldsOf(dtype) as readonly Field[])
    .map((field, at) => ({ ...field, column: columns[at] }))
    .filter((field) => !isOpen(field.dtype.base) || field.dtype.itemsize > 0);
  const offsets = fields.map(({ offset }) => offset);
  const parts = fields.map(({ dtype: { base, shape: inner }, column }) =>
    broadcastNode(column.dtype === base ? column : convertNode(column, base), [...shape, ...inner]),
  );
  let end = 0;
  for (const [start, next] of [
    ...fields.map(({ offset, dtype: { itemsize } }) => [offset, offset + itemsize]).sort((a, b) => a[0] - b[0]),
    [dtype.itemsize, 0],
  ]) {
    if (start > end) offsets[parts.push(zerosNode(uint8, [...shape, start - end])) - 1] = end;
    end = Math.max(end, next);
  }
  return nodeOf({ kind: 'pack', offsets }, dtype, shape, parts);
}

/** Packed records of `shape` with the dtypes of `columns`, whose further axes become subarrays. */
export function recordsOf(names: readonly string[], columns: readonly Lazy[], shape: Shape): Lazy {
  const fields = columns.map(({ dtype, shape: own }, at) => ({
    name: names[at],
    dtype: subarrayType(dtype, own.slice(shape.length)),
  }));
  return packNode(recordType(fields), shape, columns);
}

export const fieldNodes = (node: Lazy): Lazy[] =>
  (fieldsOf(node.dtype) ?? []).map(({ dtype, offset }) => partNode(node, dtype, offset));
