import { invariant } from '../errors.js';
import { procedureOf } from '../sweeps/table.js';
import { MAX_RADIX } from '../tuning.js';
import { bool, isInteger, uint32, uint64 } from '../types/dtype.js';
import { type Shape, sameShape, sizeOf } from '../types/shape.js';
import { type Addressing, type Node, topologicalOrder } from './node.js';

function broadcastsTo(shape: Shape, target: Shape): boolean {
  const added = target.length - shape.length;
  return added >= 0 && shape.every((extent, axis) => extent === 1 || extent === target[axis + added]);
}

/** Whether a walk from `start` stays within `0..last`. */
function staysWithin(start: number, shape: Shape, strides: readonly number[], last: number): boolean {
  if (sizeOf(shape) === 0) return true;
  const reach = (bound: typeof Math.min): number =>
    shape.reduce((at, extent, axis) => at + bound(0, strides[axis] * (extent - 1)), start);
  return strides.length === shape.length && reach(Math.min) >= 0 && reach(Math.max) <= last;
}

function addressesOnly(data: Node, { strides, lookups }: Addressing, shape: Shape, indices: readonly Node[]): boolean {
  const extents = [...shape, ...lookups.map(({ extent }) => extent)];
  return (
    indices.length === lookups.length &&
    indices.every((index) => isInteger(index.dtype) && broadcastsTo(index.shape, shape)) &&
    (sizeOf(shape) === 0 || sizeOf(extents) > 0) &&
    staysWithin(0, extents, [...strides, ...lookups.map(({ stride }) => stride)], sizeOf(data.shape) - 1)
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
      return staysWithin(op.offset, shape, op.strides, sizeOf(first.shape) * first.dtype.itemsize - dtype.itemsize);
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
      return first.shape.length === 1 && second.dtype === bool && sameShape(first.shape, second.shape);
    case 'ufunc':
    case 'check':
      return sources.every((source) => broadcastsTo(source.shape, shape));
    case 'product':
      return (
        first.shape.at(-1) === second.shape.at(-2) &&
        sameShape(shape.slice(-2), [...first.shape.slice(-2, -1), ...second.shape.slice(-1)]) &&
        sources.every(
          (factor) => factor.dtype.native === dtype && broadcastsTo(factor.shape.slice(0, -2), shape.slice(0, -2)),
        )
      );
    case 'pack':
      return sources.every((part, at) => {
        const bytes = sizeOf(part.shape.slice(shape.length - 1)) * part.dtype.itemsize;
        return (
          sameShape(part.shape.slice(0, shape.length - 1), shape.slice(0, -1)) &&
          op.offsets[at] + bytes <= shape[shape.length - 1] * dtype.itemsize
        );
      });
    case 'butterfly':
      return (
        shape[0] === 2 &&
        shape[op.axis + 1] <= MAX_RADIX &&
        sources.length % 2 === 0 &&
        sources.every((part) => part.dtype.native === dtype && sameShape(part.shape, shape.slice(1)))
      );
    case 'scatter':
      return (
        first.dtype === uint32 &&
        second.dtype.native === dtype &&
        shape[0] > 0 &&
        shape[1] > 0 &&
        sameShape([...first.shape, ...shape.slice(2)], second.shape)
      );
    case 'sweep': {
      const { tables = 0, segment, rooms = [] } = procedureOf(op);
      return (
        op.axis < shape.length &&
        [segment ?? { length: 1 }, ...rooms].every(({ length }) => Number.isInteger(length) && length > 0) &&
        sources.every((source, at) =>
          at < sources.length - tables
            ? sameShape(source.shape, shape)
            : source.shape.length === 1 && source.shape[0] > 0,
        )
      );
    }
    case 'sort':
      return first.dtype === uint64 && shape.length > 0 && sameShape(first.shape, shape);
    case 'cast':
    case 'scan':
      return sameShape(first.shape, shape);
    case 'reduce':
      return sameShape(
        first.shape.filter((_, axis) => !op.axes.includes(axis)),
        shape,
      );
    case 'concatenate':
      return (
        sources.every((piece) => piece.dtype.native === dtype.native) &&
        sources.every((piece) => sameShape(piece.shape.with(op.axis, shape[op.axis]), shape)) &&
        sources.reduce((length, piece) => length + piece.shape[op.axis], 0) === shape[op.axis]
      );
  }
}

/** Checks what lowering relies on. Above all: no view reaches outside its data, since kernels do not look again. */
export function verify(roots: readonly Node[]): void {
  for (const node of topologicalOrder(roots)) {
    invariant(isWellFormed(node), `a ${node.op.kind} node fits its sources`);
    invariant(
      node.sources.every(({ op }) => op.kind !== 'compress' && op.kind !== 'write'),
      'compress and write nodes are roots',
    );
  }
}
