import type { Node, OpOf } from '../graph/node.js';
import type { Affine } from '../nest/affine.js';
import { along, fixed, flatten, scale, sum } from '../nest/affine.js';
import type { Axis } from '../nest/expr.js';
import type { Nest } from '../nest/nest.js';
import { isAtMost, isLess } from '../sizes/guards.js';
import { productOf } from '../sizes/shapes.js';
import { add, floorDiv, mod, mul, type Size, sub } from '../sizes/size.js';
import type { Procedure } from '../sweeps/machine.js';
import { procedureOf } from '../sweeps/table.js';
import { SCRATCH_BYTES } from '../tuning.js';
import { SIZE } from '../types/scalar.js';
import type { Context } from './values.js';
import { Values } from './values.js';

/** `count` tasks of `length` elements each, the first of them from `start` on. */
interface Run {
  readonly start: Size;
  readonly count: Size;
  readonly length: Size;
  readonly before: number;
}

/** The first segment has nothing before it, and the last may be short. */
function runsOf(extent: Size, { segment }: Procedure): Run[] {
  if (!segment || isAtMost(extent, segment.length)) return [{ start: 0, count: 1, length: extent, before: 0 }];
  const { length, before } = segment;
  const [first, whole] = [before > 0 ? 1 : 0, floorDiv(extent, length)];
  return [
    { start: 0, count: first, length, before: 0 },
    { start: first * length, count: sub(whole, first), length, before },
    { start: mul(whole, length), count: 1, length: mod(extent, length), before },
  ].filter((run) => isLess(0, run.count) && isLess(0, run.length));
}

/** A nest's own loops count the tasks: the segments, and the other axes. */
export function lowerSweep(context: Context, node: Node, op: OpOf<'sweep'>): Nest[] {
  const { exprs, buffers, storage } = context;
  const { shape, sources } = node;
  const values = new Values(context);
  const procedure = procedureOf(op);
  const { tables = 0, rooms = [], lanes = 1 } = procedure;
  const roomBytes = rooms.reduce((bytes, { length }) => bytes + 8 * length, 0);
  const fitting = Math.floor(SCRATCH_BYTES / 2 / roomBytes);
  storage.flatten(sources);

  return runsOf(shape[op.axis], procedure).map(({ start, count, length, before }) => {
    const tasks = shape.with(op.axis, count);
    const counters = tasks.map((extent) => (isLess(1, extent) ? exprs.freshAxis(extent) : undefined));
    const axes = counters.filter((axis) => axis !== undefined);
    const task = counters.map((axis) => (axis ? along(axis) : fixed(0)));
    const indexFrom = (first: Size, step: Axis): Affine =>
      flatten(task.with(op.axis, sum(fixed(first), scale(task[op.axis], length), along(step))), shape);

    const reads = sources.map((source, at) => {
      const isTable = at >= sources.length - tables;
      const axis = exprs.freshAxis(isTable ? source.shape[0] : add(before, length));
      return {
        axis,
        value: values.within([...axes, axis], source, isTable ? along(axis) : indexFrom(sub(start, before), axis)),
      };
    });
    const rows = [length, ...(fitting > 0 ? [] : rooms.map((room) => room.length))].map((each) =>
      exprs.freshAxis(each),
    );
    const writes = rows.map((row, at) => {
      if (at === 0) return { place: values.storedAt(node, indexFrom(start, row)), value: reads[0].value };
      const { type } = rooms[at - 1];
      const address = scale(sum(scale(flatten(task, tasks), row.extent), along(row)), SIZE[type]);
      const buffer = buffers.temporary(productOf([...tasks, row.extent, SIZE[type]]));
      return { place: { buffer, address, type, aligned: true, swapped: false }, value: reads[0].value };
    });
    const mostLanes = Math.max(1, Math.min(lanes, fitting));
    return { kind: 'nest', axes, ordered: [], writes, sweep: { procedure, reads, rows, before, mostLanes } };
  });
}
