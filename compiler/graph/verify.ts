import { invariant } from '../errors.js';
import { isAtMost, isEqual, isLess } from '../sizes/guards.js';
import { areEqual, productOf, type Sizes } from '../sizes/shapes.js';
import { add, mul, type Size, sub } from '../sizes/size.js';
import { procedureOf } from '../sweeps/table.js';
import { MAX_RADIX } from '../tuning.js';
import { bool, isInteger, uint32, uint64 } from '../types/dtype.js';
import { type Addressing, type Node, topologicalOrder } from './node.js';

function broadcastsTo(shape: Sizes, target: Sizes): boolean {
  const added = target.length - shape.length;
  return added >= 0 && shape.every((extent, axis) => extent === 1 || isEqual(extent, target[axis + added]));
}

/** Whether a walk from `start` stays within `0..last`. */
function staysWithin(start: Size, shape: Sizes, strides: Sizes, last: Size): boolean {
  if (shape.includes(0)) return true;
  if (strides.length !== shape.length) return false;
  let [least, greatest] = [start, start];
  for (const [axis, stride] of strides.entries()) {
    const distance = mul(stride, sub(shape[axis], 1));
    if (isLess(stride, 0)) least = add(least, distance);
    else greatest = add(greatest, distance);
  }
  return isAtMost(0, least) && isAtMost(greatest, last);
}

function addressesOnly(
  data: Node,
  { strides, lookups }: Addressing<Size>,
  shape: Sizes,
  indices: readonly Node[],
): boolean {
  const extents = [...shape, ...lookups.map(({ extent }) => extent)];
  return (
    indices.length === lookups.length &&
    indices.every((index) => isInteger(index.dtype) && broadcastsTo(index.shape, shape)) &&
    (shape.includes(0) || !extents.includes(0)) &&
    staysWithin(0, extents, [...strides, ...lookups.map(({ stride }) => stride)], sub(productOf(data.shape), 1))
  );
}

function isWellFormed({ op, dtype, shape, sources }: Node): boolean {
  const [first, second] = sources;
  switch (op.kind) {
    case 'input':
      return op.strides.length === shape.length;
    case 'argument':
    case 'constant':
    case 'iota':
    case 'previous':
      return sources.length === 0;
    case 'view':
      return staysWithin(
        op.offset,
        shape,
        op.strides,
        sub(mul(productOf(first.shape), first.dtype.itemsize), dtype.itemsize),
      );
    case 'gather':
      return dtype === first.dtype && addressesOnly(first, op, shape, sources.slice(1));
    case 'write':
      return (
        first.op.kind === 'input' &&
        first.dtype.native === second.dtype.native &&
        broadcastsTo(second.shape, shape) &&
        addressesOnly(first, op, shape, sources.slice(2))
      );
    case 'compress':
      return first.shape.length === 1 && second.dtype === bool && areEqual(first.shape, second.shape);
    case 'ufunc':
    case 'check':
      return sources.every((source) => broadcastsTo(source.shape, shape));
    case 'product':
      return (
        areEqual(first.shape.slice(-1), second.shape.slice(-2, -1)) &&
        (!op.isSymmetric || areEqual(shape.slice(-1), shape.slice(-2, -1))) &&
        areEqual(shape.slice(-2), [...first.shape.slice(-2, -1), ...second.shape.slice(-1)]) &&
        sources.every(
          (factor) => factor.dtype.native === dtype && broadcastsTo(factor.shape.slice(0, -2), shape.slice(0, -2)),
        )
      );
    case 'pack':
      return sources.every((part, at) => {
        const bytes = mul(productOf(part.shape.slice(shape.length - 1)), part.dtype.itemsize);
        return (
          areEqual(part.shape.slice(0, shape.length - 1), shape.slice(0, -1)) &&
          isAtMost(add(op.offsets[at], bytes), mul(shape[shape.length - 1], dtype.itemsize))
        );
      });
    case 'butterfly':
      return (
        isEqual(shape[0], 2) &&
        isAtMost(shape[op.axis + 1], MAX_RADIX) &&
        sources.length % 2 === 0 &&
        sources.every((part) => part.dtype.native === dtype && areEqual(part.shape, shape.slice(1)))
      );
    case 'scatter':
      return (
        first.dtype === uint32 &&
        second.dtype.native === dtype &&
        isLess(0, shape[0]) &&
        isLess(0, shape[1]) &&
        areEqual([...first.shape, ...shape.slice(2)], second.shape)
      );
    case 'sweep': {
      const { tables = 0, segment, rooms = [] } = procedureOf(op);
      return (
        op.axis < shape.length &&
        [segment ?? { length: 1 }, ...rooms].every(({ length }) => Number.isInteger(length) && length > 0) &&
        sources.every((source, at) =>
          at < sources.length - tables
            ? areEqual(source.shape, shape)
            : source.shape.length === 1 && source.shape[0] !== 0,
        )
      );
    }
    case 'sort':
      return first.dtype === uint64 && shape.length > 0 && areEqual(first.shape, shape);
    case 'cast':
    case 'buffer':
    case 'scan':
      return areEqual(first.shape, shape);
    case 'reduce':
      return areEqual(
        first.shape.filter((_, axis) => !op.axes.includes(axis)),
        shape,
      );
    case 'concatenate':
      return (
        sources.every((piece) => piece.dtype.native === dtype.native) &&
        sources.every((piece) => areEqual(piece.shape.with(op.axis, shape[op.axis]), shape)) &&
        isEqual(sources.map((piece) => piece.shape[op.axis]).reduce(add), shape[op.axis])
      );
  }
}

/**
 * Checks what lowering relies on. Above all: no view reaches outside its data, since kernels do not look again. The
 * guards make this hold for every run of the plan.
 */
export function verify(roots: readonly Node[]): void {
  for (const node of topologicalOrder(roots)) {
    invariant(isWellFormed(node), `a ${node.op.kind} node fits its sources`);
    invariant(
      node.sources.every(({ op }) => op.kind !== 'compress' && op.kind !== 'write'),
      'compress and write nodes are roots',
    );
  }
}
