import type { Node, OpOf } from '../graph/node.js';
import type { Affine } from '../nest/affine.js';
import { along, fixed, flatten, scale, sum } from '../nest/affine.js';
import type { Axis } from '../nest/expr.js';
import type { Nest } from '../nest/nest.js';
import type { Procedure } from '../sweeps/machine.js';
import { procedureOf } from '../sweeps/table.js';
import { SCRATCH_BYTES } from '../tuning.js';
import { SIZE } from '../types/scalar.js';
import { sizeOf } from '../types/shape.js';
import type { Context } from './values.js';
import { Values } from './values.js';

/** `count` tasks of `length` elements each, the first of them from `start` on. */
interface Run {
  readonly start: number;
  readonly count: number;
  readonly length: number;
  readonly before: number;
}

/** The first segment has nothing before it, and the last may be short. */
function runsOf(extent: number, { segment }: Procedure): Run[] {
  const { length, before } = segment ?? { length: extent, before: 0 };
  if (length >= extent) return [{ start: 0, count: 1, length: extent, before: 0 }];
  const [first, whole] = [before > 0 ? 1 : 0, Math.floor(extent / length)];
  return [
    { start: 0, count: first, length, before: 0 },
    { start: first * length, count: whole - first, length, before },
    { start: whole * length, count: 1, length: extent % length, before },
  ].filter((run) => run.count * run.length > 0);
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
    const counters = tasks.map((extent) => (extent > 1 ? exprs.freshAxis(extent) : undefined));
    const axes = counters.filter((axis) => axis !== undefined);
    const task = counters.map((axis) => (axis ? along(axis) : fixed(0)));
    const indexFrom = (first: number, step: Axis): Affine =>
      flatten(task.with(op.axis, sum(fixed(first), scale(task[op.axis], length), along(step))), shape);

    const reads = sources.map((source, at) => {
      const isTable = at >= sources.length - tables;
      const axis = exprs.freshAxis(isTable ? source.shape[0] : before + length);
      return {
        axis,
        value: values.within([...axes, axis], source, isTable ? along(axis) : indexFrom(start - before, axis)),
      };
    });
    const rows = [length, ...(fitting > 0 ? [] : rooms.map((room) => room.length))].map((each) =>
      exprs.freshAxis(each),
    );
    const writes = rows.map((row, at) => {
      if (at === 0) return { place: values.storedAt(node, indexFrom(start, row)), value: reads[0].value };
      const { type } = rooms[at - 1];
      const address = scale(sum(scale(flatten(task, tasks), row.extent), along(row)), SIZE[type]);
      const buffer = buffers.temporary(sizeOf(tasks) * row.extent * SIZE[type]);
      return { place: { buffer, address, type, aligned: true, swapped: false }, value: reads[0].value };
    });
    const mostLanes = Math.max(1, Math.min(lanes, fitting));
    return { kind: 'nest', axes, ordered: [], writes, sweep: { procedure, reads, rows, before, mostLanes } };
  });
}
