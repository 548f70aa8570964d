// The loop nests that store a group of nodes.

import type { Node, OpOf } from '../graph/node.js';
import { type Affine, along, fixed, flatten, multiple, scale, sum } from '../nest/affine.js';
import { blocksOf } from '../nest/blocks.js';
import type { Axis, Expr } from '../nest/expr.js';
import type { Nest, Write } from '../nest/nest.js';
import { substituting } from '../nest/rewrite.js';
import type { Sorting, Step } from '../plan.js';
import { isAtMost, isLess, powerOfTwo } from '../sizes/guards.js';
import { productOf, stridesOf } from '../sizes/shapes.js';
import { add, mul, type Size, sub } from '../sizes/size.js';
import { MAX_BLOCK, MAX_SIBLINGS, NETWORK } from '../tuning.js';
import { float64, isHalf } from '../types/dtype.js';
import { lowerButterfly } from './butterfly.js';
import { applyUfunc, placeOf, readElement, writeElement } from './elements.js';
import { lowerProduct } from './product.js';
import { lowerScatter } from './scatter.js';
import { lowerSweep } from './sweep.js';
import { type Context, Values } from './values.js';

const nest = (axes: readonly Axis[], writes: readonly Write[], ordered: readonly Axis[] = []): Nest => ({
  kind: 'nest',
  axes,
  ordered,
  writes,
});

export function lowerKernel(context: Context, nodes: readonly Node[]): Step[] {
  const [node] = nodes;
  const values = new Values(context);
  if (node.op.kind === 'compress') return compress(context, values, node);
  if (node.shape.includes(0)) return [];
  if (node.op.kind === 'product') return lowerProduct(context, node, node.op);
  if (node.op.kind === 'sort') return sortSteps(context, node, node.op);
  if (node.op.kind === 'scatter') return lowerScatter(context, nodes);
  if (node.op.kind === 'sweep') return lowerSweep(context, node, node.op);
  if (node.op.kind === 'butterfly') return lowerButterfly(context, node, node.op);
  if (node.op.kind === 'pack') return pack(context, node, node.op);
  if (node.op.kind === 'scan') return scan(context, values, node, node.op);
  if (node.op.kind === 'write') return write(context, values, node, node.op);
  return joinAlike(
    values.cover(node.shape, [], ({ axes, indices }) => {
      const index = flatten(indices, node.shape);
      return nest(
        axes,
        nodes.map((each) =>
          writeElement(context.exprs, each.dtype, values.storedAt(each, index), values.compute(each, index)),
        ),
      );
    }),
  );
}

/** Pieces with the same loops share them, so that `stack([x, y], -1)` fills each row in one visit. */
function joinAlike(nests: readonly Nest[]): Nest[] {
  const joined = new Map<string, Nest>();
  for (const each of nests) {
    const key = each.axes.map(({ id }) => id).join();
    joined.set(key, { ...each, writes: [...(joined.get(key)?.writes ?? []), ...each.writes] });
  }
  return [...joined.values()];
}

function write({ exprs, storage }: Context, values: Values, { shape, sources }: Node, op: OpOf<'write'>): Nest[] {
  const [target, value, ...indexArrays] = sources;
  const nests = values.cover(shape, [], ({ axes, indices }) => {
    const index = flatten(indices, shape);
    const place = values.inputAt(target, values.select(op, indexArrays, shape, index));
    values.previous = readElement(exprs, target.dtype, place, true);
    // An index may come twice, and then the later write counts.
    const ordered = axes.filter((axis) => place.address.summands.every(({ atom }) => atom !== axis));
    return nest(axes, [writeElement(exprs, target.dtype, place, values.broadcast(value, shape, index))], ordered);
  });
  // Loops cut at a concatenation would not visit the indices in C order.
  if (nests.length > 1 && indexArrays.length > 0) for (const source of sources.slice(1)) storage.store(source);
  return nests;
}

/** Each total is the one before it and one more element. Along the last axis it also stays in a register. */
function scan({ exprs }: Context, values: Values, node: Node, op: OpOf<'scan'>): Nest[] {
  const { dtype, shape } = node;
  const stride = stridesOf(shape, 1)[op.axis];
  const backwards = mul(stride, -1);
  const total = (index: Affine, value: Expr): Write => writeElement(exprs, dtype, values.storedAt(node, index), value);

  const firsts = values.cover(shape.with(op.axis, 1), [], ({ axes, indices }) => {
    const index = flatten(indices, shape);
    return nest(axes, [total(index, values.at(node.sources[0], index))]);
  });
  if (shape[op.axis] === 1) return firsts;

  const origin = shape.map((_, axis) => Number(axis === op.axis));
  const rest = values.cover(
    shape.with(op.axis, sub(shape[op.axis], 1)),
    [],
    ({ axes, indices }) => {
      const index = flatten(indices, shape);
      const element = values.at(node.sources[0], index);
      const counter = axes.find((axis) => axis === indices[op.axis].summands[0]?.atom);
      const ordered = counter ? [counter] : [];
      const back = sum(index, fixed(backwards));
      if (counter && counter === axes.at(-1) && !isHalf(dtype)) {
        // A long vector goes in blocks, each of which takes up the total from memory, so that it can be streamed.
        const blocks =
          axes.length === 1 && isLess(MAX_BLOCK, counter.extent) ? blocksOf(exprs, counter, MAX_BLOCK) : undefined;
        const [inner, step] = blocks ? [blocks.inner, blocks.index] : [counter, along(counter)];
        const at = sum(index, along(counter, backwards), scale(step, stride));
        const before = exprs.load(values.storedAt(node, sum(at, along(inner, backwards), fixed(backwards))));
        const running = exprs.make({ kind: 'scan', name: op.name, axis: inner }, element.type, [
          before,
          blocks ? substituting(exprs, counter, step).expr(element) : element,
        ]);
        return blocks
          ? nest([blocks.outer, inner], [total(at, running)], [blocks.outer, inner])
          : nest(axes, [total(at, running)], ordered);
      }
      const before = readElement(exprs, dtype, values.storedAt(node, back), true);
      return nest(axes, [total(index, applyUfunc(exprs, op.name, dtype, [before, element]))], ordered);
    },
    origin,
  );
  return [...firsts, ...rest];
}

/** Counts what each block selects, allocates exactly that, then lets every block append from its own start. */
function compress({ exprs, buffers }: Context, values: Values, node: Node): Step[] {
  const [data, mask] = node.sources;
  const target = buffers.of(node);
  const pieces =
    data.shape[0] === 0
      ? []
      : values.cover(data.shape, [], ({ axes: [axis = exprs.freshAxis(1)], indices: [index] }) => {
          const blocks = blocksOf(exprs, axis);
          const inBlock = substituting(exprs, axis, blocks.index).expr;
          return { ...blocks, value: inBlock(values.at(data, index)), when: inBlock(values.at(mask, index)) };
        });
  const counts = buffers.temporary(
    mul(
      8,
      pieces.reduce((blocks: Size, { outer }) => add(blocks, outer.extent), 0),
    ),
  );

  const counting: Nest[] = [];
  const appending: Nest[] = [];
  let block: Size = 0;
  for (const { outer, inner, value, when } of pieces) {
    const count = placeOf(float64, counts, sum(fixed(mul(8, block)), along(outer, 8)));
    const [selected] = exprs.fold({ reducer: 'add', axes: [inner] }, [exprs.cast(when, 'i32')]);
    counting.push(nest([outer], [{ place: count, value: exprs.cast(selected, 'f64') }]));
    const start = multiple(exprs.cast(exprs.load(count), 'i64'), data.shape[0], node.dtype.itemsize);
    appending.push(
      nest(
        [outer, inner],
        [{ ...writeElement(exprs, node.dtype, placeOf(node.dtype, target, start), value), when }],
        [inner],
      ),
    );
    block = add(block, outer.extent);
  }
  return [...counting, { kind: 'sizing', counts, blocks: block, target, itemsize: node.dtype.itemsize }, ...appending];
}

function sorting({ buffers, storage }: Context, node: Node, { gives, settled }: OpOf<'sort'>): Sorting<Size> {
  const [source] = node.sources;
  const [rows, length] = [productOf(node.shape.slice(0, -1)), node.shape.at(-1) as Size];
  storage.store(source);
  const keys = gives === 'order' ? buffers.temporary(mul(8, mul(rows, length))) : buffers.of(node);
  const order = gives === 'order' ? buffers.of(node) : undefined;
  return {
    kind: 'sorting',
    source: buffers.of(source),
    keys,
    order,
    rows,
    length,
    settled,
    tiesZeros: gives === 'floats',
  };
}

/** Several fields share a pass over the records. The node's last axis counts the words of one. */
function pack(context: Context, node: Node, { offsets }: OpOf<'pack'>): Nest[] {
  const { exprs, buffers } = context;
  const rank = node.shape.length - 1;
  const between = stridesOf(node.shape, node.dtype.itemsize).slice(0, rank);
  const nests: Nest[] = [];
  for (let first = 0; first < offsets.length; first += 2 * MAX_SIBLINGS) {
    const values = new Values(context);
    const writes = node.sources.slice(first, first + 2 * MAX_SIBLINGS).flatMap((part, at) => {
      const strides = [...between, ...stridesOf(part.shape.slice(rank), part.dtype.itemsize)];
      return part.shape.includes(0)
        ? []
        : values.cover(part.shape, [], ({ axes, indices }) => {
            const address = sum(
              fixed(offsets[first + at]),
              ...indices.map((index, axis) => scale(index, strides[axis])),
            );
            const place = placeOf(part.dtype, buffers.of(node), address);
            return nest(axes, [writeElement(exprs, part.dtype, place, values.at(part, flatten(indices, part.shape)))]);
          });
    });
    nests.push(...joinAlike(writes));
  }
  return nests;
}

/** Many short rows are sorted side by side, where vectors are wide. */
function sortSteps(context: Context, node: Node, op: OpOf<'sort'>): Step[] {
  const step = sorting(context, node, op);
  const suitsNetwork =
    op.gives !== 'order' &&
    context.targets.likely().backend === 'native' &&
    isAtMost(NETWORK.rows, step.rows) &&
    isAtMost(step.length, NETWORK.length);
  if (!suitsNetwork) return [step];
  const settings = [powerOfTwo(step.length, 16, NETWORK.length)];
  const call = { kind: 'sweep', name: 'sorting_network', axis: node.shape.length - 1, settings, formula: '' } as const;
  return [...lowerSweep(context, node, call), ...(step.tiesZeros ? [{ ...step, isSorted: true }] : [])];
}
