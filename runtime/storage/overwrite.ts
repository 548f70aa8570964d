// Writes to memory, with no regard for those who read it.

import { FEW_STEPS } from '../../compiler/statement.js';
import { CACHE_LINE_BYTES } from '../../compiler/tuning.js';
import { flexibleType, hasGaps, usedBytes } from '../../compiler/types/composite.js';
import { widthOf } from '../../compiler/types/dtype.js';
import { denseStrides, isDense, sizeOf } from '../../compiler/types/shape.js';
import { isOneLoop, isSmall, runsDirectly, SMALL_STEPS } from '../evaluate/choice.js';
import { loans, prepare, prepareValue, put, repay } from '../evaluate/direct.js';
import { evaluate } from '../evaluate/evaluate.js';
import { captureFresh, run } from '../evaluate/planned.js';
import { addScatter, addStep, addValue, begin, finish } from '../evaluate/statement.js';
import { blockOf, borrowing, copyOf, Lazy, MAX_DIRECT_AXES, newVisit } from '../graph/lazy.js';
import type { Block } from '../memory/block.js';
import { settings } from '../settings.js';
import { type Selection, viewOf } from './selection.js';

/** Overwrites the memory of `node`, with no regard for its readers. The indices must be within bounds. */
export function overwrite(node: Lazy, selection: Selection, value: Lazy): void {
  const { layout, shape, lookups, indices } = selection;
  if (hasGaps(layout.dtype)) overwriteFields(node, selection, value);
  else if (writesDirectly(node, selection, value)) {
    const mark = loans();
    value.addReader();
    try {
      prepareWrite(selection, value);
      putPrepared(node, selection, value);
    } finally {
      repay(mark);
      value.dropReader();
    }
  } else {
    if (value.keeps) node.keeps?.add(value.keeps);
    const strides = indices.length > 0 ? selection.strides : denseStrides(shape, 1);
    const root = new Lazy({ kind: 'write', strides, lookups }, layout.dtype, shape, [
      viewOf(node, layout),
      value,
      ...indices,
    ]);
    borrowing([root], () => run(captureFresh([root])));
  }
}

/** A larger write to foreign memory is streamed through the heap. */
const FOREIGN_SIZE = 4096;

/** Whether the write needs no plan. */
export function writesDirectly(node: Lazy, { layout, shape, indices }: Selection, value: Lazy): boolean {
  const size = sizeOf(shape);
  const { memory } = node.block as Block;
  if (memory.onDisk || shape.length > MAX_DIRECT_AXES || hasGaps(layout.dtype)) return false;
  if (!memory.resident && size > FOREIGN_SIZE && settings.backend !== 'js') return false;
  if (indices.length > 0) {
    const isEven = layout.shape.length === 1 || isDense(layout.shape, layout.strides, layout.dtype.itemsize);
    return isEven && size <= SMALL_STEPS && isSmall(value) && indices.every(isSmall);
  }
  if (size <= SMALL_STEPS) return runsDirectly(value);
  const isAlongRows =
    shape[shape.length - 1] >= FEW_STEPS && Math.abs(layout.strides[shape.length - 1]) < CACHE_LINE_BYTES;
  return isAlongRows && settings.backend !== 'js' && isOneLoop(value, size, newVisit());
}

export function prepareWrite({ layout, shape, indices }: Selection, value: Lazy): void {
  const steps = sizeOf(shape);
  if (indices.length === 0) prepareValue(value, layout.dtype, steps);
  else for (const source of [value, ...indices]) prepare(source, steps, newVisit());
}

/** `overwrite`, after `prepareWrite`. */
export function putPrepared(node: Lazy, selection: Selection, value: Lazy): void {
  const { layout, shape, indices } = selection;
  const { dtype, strides } = layout;
  const { memory } = blockOf(node);
  const address = node.address + layout.offset;
  if (value.keeps) node.keeps?.add(value.keeps);
  if (indices.length === 0) {
    put(value, memory, address, dtype, shape, strides, node.readers === 0);
    return;
  }
  begin(shape, widthOf(dtype));
  addScatter(memory, address, dtype, shape, selection, indices, strides.length === 1 ? strides[0] : dtype.itemsize);
  addValue(value);
  addStep('store', dtype);
  finish(0, false);
}

/** The gaps in a view of some fields hold the others, and must stay as they are. */
function overwriteFields(node: Lazy, selection: Selection, value: Lazy): void {
  const { layout, indices } = selection;
  const whole = copyOf(value);
  const strides = denseStrides(value.shape, layout.dtype.itemsize);
  borrowing([whole, ...indices], () => {
    evaluate([whole, ...indices]);
    for (const [start, end] of usedBytes(layout.dtype)) {
      const dtype = flexibleType('V', end - start);
      const part = new Lazy({ kind: 'view', offset: start, strides }, dtype, value.shape, [whole]);
      overwrite(node, { ...selection, layout: { ...layout, dtype, offset: layout.offset + start } }, part);
    }
  });
}
