// Nested JavaScript lists as arrays.

import { refuse } from '../../../compiler/errors.js';
import { bool, type DType, float64, int64, uint64 } from '../../../compiler/types/dtype.js';
import type { Scalar } from '../../../compiler/types/scalar.js';
import { type Shape, sizeOf } from '../../../compiler/types/shape.js';
import type { Lazy } from '../../../runtime/graph/lazy.js';
import { checkAllocatable } from '../../../runtime/memory/allocate.js';
import { writeElement } from '../../../runtime/memory/elements.js';
import { checkShape, MAX_DIMENSIONS } from '../arguments/integers.js';
import { fit } from '../arguments/scalars.js';
import { filledNode } from '../nodes/filled.js';
import { overrides } from '../override.js';
import { refuseData } from './refusals.js';

/** The shape that the first element at each depth suggests. */
export function listShape(list: unknown, isLeaf?: (item: unknown) => boolean): number[] {
  const shape: number[] = [];
  for (let inner: unknown = list; Array.isArray(inner) && !isLeaf?.(inner); [inner] = inner) {
    if (shape.push(inner.length) > MAX_DIMENSIONS) {
      refuse(
        'ValueError',
        `a list is nested deeper than the ${MAX_DIMENSIONS} dimensions that an array can have; does it contain itself?`,
      );
    }
  }
  // Lists that share their rows can describe more elements than could ever be visited.
  checkAllocatable(sizeOf(checkShape(shape).filter((extent) => extent > 0)));
  return shape;
}

/** Calls `visit` on each innermost list, until it returns false. Says whether all were visited and had `shape`. */
function everyRow(list: unknown, shape: Shape, visit: (row: readonly unknown[]) => boolean, depth = 0): boolean {
  if (!Array.isArray(list) || list.length !== shape[depth]) return false;
  if (depth === shape.length - 1) return visit(list);
  for (const inner of list) if (!everyRow(inner, shape, visit, depth + 1)) return false;
  return true;
}

/** The dtype of a regular list of numbers and bools; nothing if it holds anything else. */
function inferDType(list: readonly unknown[], shape: Shape): DType | undefined {
  const seen = { number: sizeOf(shape) === 0, bigint: false, negative: false, huge: false };
  const isPlain = everyRow(list, shape, (row) => {
    for (let at = 0; at < row.length; at++) {
      const value = row[at];
      if (typeof value === 'number') seen.number = true;
      else if (typeof value === 'bigint') {
        seen.bigint = true;
        seen.negative ||= value < 0n;
        seen.huge ||= value >= 2n ** 63n;
      } else if (typeof value !== 'boolean') return overrides(value) && refuseData(value);
    }
    return true;
  });
  if (!isPlain) return undefined;
  if (seen.number || (seen.huge && seen.negative)) return float64;
  return seen.huge ? uint64 : seen.bigint ? int64 : bool;
}

/** A regular list of numbers and bools as a computed node; nothing for any other list. */
export function plainListNode(list: readonly unknown[], wanted: DType | undefined): Lazy | undefined {
  const shape = listShape(list);
  const inferred = inferDType(list, shape);
  if (!inferred) return undefined;
  const dtype = wanted ?? inferred;
  return filledNode(dtype, shape, (memory, start) => {
    let address = start;
    everyRow(list, shape, (row) => {
      const { data } = memory;
      for (let at = 0; at < row.length; at++, address += dtype.itemsize) {
        const value = row[at] as Scalar | boolean;
        if (dtype === float64) data.setFloat64(address, Number(value), true);
        else writeElement(memory, address, dtype, fit(typeof value === 'boolean' ? Number(value) : value, dtype));
      }
      return true;
    });
  });
}
