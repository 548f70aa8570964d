import { refuse } from '../../compiler/errors.js';
import { fieldsOf } from '../../compiler/types/dtype.js';
import { coalesce, denseStrides, type Shape, sizeOf } from '../../compiler/types/shape.js';
import type { Layout } from '../../runtime/graph/layout.js';
import { signature } from '../array/arguments/keywords.js';
import { layoutOf } from '../array/core.js';
import type { NDArray } from '../array/ndarray.js';
import { Row, rowClass } from './row.js';

/** Visits the records in C order. The row that it gives is always the same object. */
class Rows implements IterableIterator<unknown> {
  private readonly result: { done: boolean; value: Row | undefined };
  private readonly walk: { shape: Shape; strides: readonly number[] };
  private readonly stride: number;
  private visited = 0;
  /** How many more records lie along the last axis. */
  private left = 0;

  constructor(
    private readonly row: Row,
    private readonly layout: Layout,
  ) {
    this.walk = coalesce(layout.shape, layout.strides);
    this.stride = this.walk.strides.at(-1) ?? 0;
    this.result = { done: false, value: row };
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<unknown> {
    if (this.left > 0) {
      this.left--;
      Row.advance(this.row, this.stride);
    } else this.nextRun();
    return this.result as IteratorResult<unknown>;
  }

  private nextRun(): void {
    const { shape, strides } = this.walk;
    if (this.visited >= sizeOf(shape)) {
      Row.rest(this.row);
      Object.assign(this.result, { done: true, value: undefined });
      return;
    }
    const between = denseStrides(shape, 1);
    Row.moveTo(
      this.row,
      shape.reduce(
        (at, extent, axis) => at + strides[axis] * (Math.floor(this.visited / between[axis]) % extent),
        this.layout.offset,
      ),
    );
    this.left = (shape.at(-1) ?? 1) - 1;
    this.visited += this.left + 1;
  }
}

const ROWS = signature<{ bigint?: boolean }>()([], ['bigint']);

export function rows(a: NDArray, rest: readonly unknown[]): IterableIterator<unknown> {
  const integers = ROWS('rows', rest).bigint ? 'bigint' : 'number';
  const fields =
    fieldsOf(a.dtype) ?? refuse('TypeError', `rows() needs records, not ${a.dtype}; iterate over the array itself`);
  // A misspelt field cannot be added by a write.
  return new Rows(Object.preventExtensions(new (rowClass(a.dtype, fields, integers))(a)), layoutOf(a));
}
