// `x[mask]` stays a pair of nodes for as long as it can, since its length is known only once the mask is computed.
// Ufuncs go on under the mask and reductions skip what it leaves out; anything else asks for the elements.

import { int64, isReal } from '../../compiler/types/dtype.js';
import { denseStrides, type Shape, sameShape, sizeOf } from '../../compiler/types/shape.js';
import { evaluate } from '../../runtime/evaluate/evaluate.js';
import { bounded } from '../../runtime/evaluate/growth.js';
import type { Layout } from '../../runtime/graph/layout.js';
import { type Lazy, nodeOf } from '../../runtime/graph/lazy.js';
import { constantNode } from './arguments/scalars.js';
import type { NDArray } from './ndarray.js';
import { reshapeNode } from './nodes/views.js';

/** The parts of `data` where `mask` holds. The shape of `data` starts with that of `mask`. */
export class Selection {
  /** The selection of records that this is a field of. */
  whole: NDArray | undefined = undefined;
  /** Its own fields, which become views of it as soon as any of them gets memory. */
  readonly parts: [part: NDArray, within: (layout: Layout) => Layout][] = [];
  private selected: Lazy | undefined = undefined;

  constructor(
    readonly data: Lazy,
    readonly mask: Lazy,
  ) {
    for (const node of [data, mask]) node.readers++;
    bounded(data);
  }

  /** The shape of one selected part. */
  get partShape(): Shape {
    return this.data.shape.slice(this.mask.shape.length);
  }

  /** Whether the parts are single real numbers, which a kernel can compact by itself. */
  get isPlain(): boolean {
    return this.partShape.length === 0 && isReal(this.data.dtype);
  }

  /** The mask, shaped to broadcast against the data. */
  spreadMask(): Lazy {
    return reshapeNode(this.mask, [...this.mask.shape, ...this.partShape.map(() => 1)]);
  }

  hasMask(other: Lazy): boolean {
    const { mask } = this;
    if (mask === other) return true;
    if (mask.op.kind !== 'view' || other.op.kind !== 'view' || mask.sources[0] !== other.sources[0]) return false;
    return (
      mask.op.offset === other.op.offset &&
      sameShape(mask.shape, other.shape) &&
      sameShape(mask.op.strides, other.op.strides)
    );
  }

  /** A node whose length is unknown until it is computed. Only where `isPlain`. */
  compressed(): Lazy {
    return compress(this.data, this.mask);
  }

  /** The node that `resolve` computes: the selected numbers, or else the positions of the parts. */
  chosen(): Lazy {
    const { data, mask } = this;
    if (!this.selected) {
      this.selected = compress(this.isPlain ? data : nodeOf({ kind: 'iota' }, int64, mask.shape), mask);
      this.selected.readers++;
    }
    return this.selected;
  }

  /** The selected parts, in a node whose shape is known. */
  resolve(): Lazy {
    const { data, mask, partShape } = this;
    const selected = this.chosen();
    evaluate([selected]);
    if (this.isPlain) return selected;
    const lookups = [{ axis: 0, extent: sizeOf(mask.shape), stride: sizeOf(partShape) }];
    const rows = reshapeNode(selected, [...selected.shape, ...partShape.map(() => 1)]);
    if (selected.shape[0] === 0) return constantNode(0, data.dtype, [0, ...partShape]);
    const op = { kind: 'gather', strides: [0, ...denseStrides(partShape, 1)], lookups } as const;
    return nodeOf(op, data.dtype, [...selected.shape, ...partShape], [data, rows]);
  }

  release(): void {
    for (const node of [this.data, this.mask, this.selected]) node?.dropReader();
  }
}

function compress(data: Lazy, mask: Lazy): Lazy {
  const flat = [sizeOf(mask.shape)];
  return nodeOf({ kind: 'compress' }, data.dtype, flat, [reshapeNode(data, flat), reshapeNode(mask, flat)]);
}
