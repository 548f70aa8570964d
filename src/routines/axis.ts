// Small steps that the routines which work along one axis share.

import { refuse } from '../../compiler/errors.js';
import type { DType } from '../../compiler/types/dtype.js';
import { type Shape, showShape } from '../../compiler/types/shape.js';
import { describe } from '../array/arguments/describe.js';
import { axisOf } from '../array/arguments/integers.js';
import { fromNode, made } from '../array/make.js';
import { NDArray } from '../array/ndarray.js';
import { ownNode } from '../array/nodes/cast.js';
import type { Made } from '../array/types.js';
import { dataNode, toArray } from '../array/values/convert.js';
import { iota } from '../operations/creation/ranges.js';
import { type Index, slice } from '../operations/indexing/entries.js';

/** The index that applies `part` to `axis` and leaves the other axes whole. */
export const indexOn = (axis: number, part: Index): Index[] => [...new Array<string>(axis).fill(':'), part];

/** The view of `a` from `start` up to `stop` on `axis`. */
export const sliceOn = (a: NDArray, axis: number, start: number | null, stop: number | null): Made =>
  made(a.at(...indexOn(axis, slice(start, stop))));

/** `a` and its `axis` counted from the front; with `null`, the flattened array and its only axis. */
export function withAxis(a: unknown, axis: unknown): [source: NDArray, along: number] {
  const source = toArray(a);
  return axis === null ? [source.reshape(-1), 0] : [source, axisOf(axis, source.ndim)];
}

/** The shape of `ndim` axes that has `extent` on `axis`, and 1 elsewhere. */
export const lineShape = (extent: number, axis: number, ndim: number): number[] =>
  new Array<number>(ndim).fill(1).with(axis, extent);

/** The positions on each axis of `shape`, shaped to broadcast against it. */
export const openGrid = (shape: Shape): NDArray<'int64'>[] =>
  shape.map((extent, axis) => iota(lineShape(extent, axis, shape.length)));

/** `value` as an array, which must have at least `least` axes. */
export function withRank(name: string, value: unknown, least: number): Made {
  const source = toArray(value);
  if (source.ndim < least)
    refuse('ValueError', `${name} needs an array of dimension ${least} or more, not shape ${showShape(source.shape)}`);
  return source;
}

/** A user's values as a new array of `dtype`. Without one, numbers are float64. */
export const valuesAs = (values: unknown, dtype?: DType): Made => fromNode(ownNode(dataNode(values, dtype)));

/** `value`, which must be a list; an array stands for its rows. */
export function itemsOf(what: string, value: unknown): unknown[] {
  if (!Array.isArray(value) && !(value instanceof NDArray))
    refuse('TypeError', `${what} must be a list, not ${describe(value)}`);
  return Array.from(value as Iterable<unknown>);
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') refuse('TypeError', `${name} takes a function, not ${describe(value)}`);
}
