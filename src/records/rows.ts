// `a.rows()`: one object that stands for each record in turn. Its properties are closures over each field's offset, made
// once for a dtype, so that the JIT inlines them into the user's loop and no field's name becomes code.

import { refuse } from '../../compiler/errors.js';
import { coalesce, denseStrides, type Shape, sizeOf } from '../../compiler/graph/shape.js';
import { type DType, type Field, fieldsOf, float64, isInteger, isReal } from '../../compiler/types/dtype.js';
import { blockOf } from '../../runtime/graph/evaluate.js';
import type { Layout } from '../../runtime/graph/layout.js';
import type { Lazy } from '../../runtime/graph/lazy.js';
import { writeElement } from '../../runtime/memory/elements.js';
import type { Memory } from '../../runtime/memory/memory.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { cannotTrace, isTracing } from '../../runtime/tracing.js';
import { isPlainObject } from '../arguments/describe.js';
import { signature } from '../arguments/keywords.js';
import { viewAs } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import { writeable } from '../elementwise/deliver.js';
import { assignOne } from '../indexing/assign.js';
import { type Integers, readerOf } from '../values/read.js';
import { realOf } from '../values/write.js';

/** Where a cursor is. The address holds for as long as the storage keeps this node. */
class Place {
  node: Lazy | undefined = undefined;
  memory!: Memory;
  data!: DataView;
  /** The address of the storage's byte 0, and the offset of the record from there. */
  origin = 0;
  offset = 0;

  constructor(
    readonly array: NDArray,
    readonly storage: Storage,
    readonly writeable: boolean,
  ) {}

  /** The address of the record. */
  locate(): number {
    if (this.storage.current !== this.node || !this.node.block) this.refresh();
    return this.origin + this.offset;
  }

  /** Whether a write may go straight to memory, since nothing pending reads it. */
  isFree(): boolean {
    const { storage, node } = this;
    if (storage.current !== node || node.readers > 0 || !this.writeable || !node.block) return false;
    storage.version++;
    return true;
  }

  write(dtype: DType, offset: number, value: unknown): void {
    writeable(this.array);
    const { base, shape, itemsize } = dtype;
    const layout = { dtype: base, shape, strides: denseStrides(shape, base.itemsize), offset: this.offset + offset };
    if (itemsize === base.itemsize && shape.length === 0) assignOne(this.storage, layout, value);
    else scope(() => viewAs(this.array, layout).set('...', value));
  }

  private refresh(): void {
    this.node = this.array.placed && this.storage.computed();
    this.memory = blockOf(this.node).memory;
    this.data = this.memory.data;
    this.origin = this.node.address;
  }
}

let placeOf: (row: Row) => Place;

class Row {
  readonly #place: Place;

  static {
    placeOf = (row) => row.#place;
  }

  constructor(place: Place) {
    this.#place = place;
  }
}

type Getter = (this: Row) => unknown;

function frozen(value: unknown): unknown {
  if (Array.isArray(value) || isPlainObject(value))
    for (const each of Object.values(Object.freeze(value))) frozen(each);
  return value;
}

/** A function of its own for each type, so that each sees one kind of read. */
function getterOf({ dtype, offset }: Field, integers: Integers): Getter {
  const read = readerOf(dtype, integers);
  const little = dtype.isnative;
  const general: Getter = function () {
    const place = placeOf(this);
    const address = place.locate() + offset;
    // A write into a copy of a nested record or a subarray would be lost, so it must fail.
    return dtype.kind === 'V' && !dtype.hasobject ? frozen(read(place.memory, address)) : read(place.memory, address);
  };
  const [low, high] = little ? [offset, offset + 4] : [offset + 4, offset];
  const quick: Readonly<Record<string, Getter | undefined>> = {
    float64() {
      const place = placeOf(this);
      const at = place.locate();
      return place.data.getFloat64(at + offset, little);
    },
    float32() {
      const place = placeOf(this);
      const at = place.locate();
      return place.data.getFloat32(at + offset, little);
    },
    int32() {
      const place = placeOf(this);
      const at = place.locate();
      return place.data.getInt32(at + offset, little);
    },
    uint32() {
      const place = placeOf(this);
      const at = place.locate();
      return place.data.getUint32(at + offset, little);
    },
    int16() {
      const place = placeOf(this);
      const at = place.locate();
      return place.data.getInt16(at + offset, little);
    },
    uint8() {
      const place = placeOf(this);
      const at = place.locate();
      return place.data.getUint8(at + offset);
    },
  };
  if (!isInteger(dtype) || dtype.itemsize < 8 || integers !== 'number') return quick[dtype.name] ?? general;
  const least = dtype.kind === 'i' ? -(2 ** 21) : -1;
  return function () {
    const place = placeOf(this);
    const at = place.locate();
    const upper = place.data.getInt32(at + high, little);
    return upper > least && upper < 2 ** 21
      ? upper * 2 ** 32 + place.data.getUint32(at + low, little)
      : general.call(this);
  };
}

function setterOf({ dtype, offset }: Field): (this: Row, value: unknown) => void {
  const little = dtype.isnative;
  if (dtype.native === float64) {
    return function (value) {
      const place = placeOf(this);
      if (typeof value === 'number' && place.isFree())
        place.data.setFloat64(place.origin + place.offset + offset, value, little);
      else write(place, dtype, offset, value);
    };
  }
  return function (value) {
    const place = placeOf(this);
    if (isReal(dtype) && place.isFree())
      writeElement(place.memory, place.origin + place.offset + offset, dtype, realOf(value, dtype));
    else write(place, dtype, offset, value);
  };
}

function write(place: Place, dtype: DType, offset: number, value: unknown): void {
  place.write(dtype, offset, value);
  place.locate();
}

const classes = { number: new WeakMap<DType, typeof Row>(), bigint: new WeakMap<DType, typeof Row>() };

function rowClass(dtype: DType, fields: readonly Field[], integers: 'number' | 'bigint'): typeof Row {
  const known = classes[integers].get(dtype);
  if (known) return known;
  class Cursor extends Row {}
  const snapshot = function (this: Row): unknown {
    const place = placeOf(this);
    const address = place.locate();
    return readerOf(dtype, integers)(place.memory, address);
  };
  for (const key of ['toJSON', Symbol.for('nodejs.util.inspect.custom')])
    Object.defineProperty(Cursor.prototype, key, { value: snapshot, configurable: true });
  for (const field of fields)
    Object.defineProperty(Cursor.prototype, field.name, {
      get: getterOf(field, integers),
      set: setterOf(field),
      enumerable: true,
      configurable: true,
    });
  classes[integers].set(dtype, Cursor);
  return Cursor;
}

/** Visits the records in C order. The row that it gives is always the same object. */
class Rows implements IterableIterator<unknown> {
  private readonly result: { done: boolean; value: Row | undefined };
  private readonly shape: Shape;
  private readonly strides: readonly number[];
  private readonly stride: number;
  private readonly size: number;
  private visited = 0;
  /** How many more records lie along the last axis. */
  private left = 0;

  constructor(
    private readonly place: Place,
    private readonly layout: Layout,
    row: Row,
  ) {
    ({ shape: this.shape, strides: this.strides } = coalesce(layout.shape, layout.strides));
    this.stride = this.strides.at(-1) ?? 0;
    this.size = sizeOf(layout.shape);
    this.result = { done: false, value: row };
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<unknown> {
    if (this.left > 0) {
      this.left--;
      this.place.offset += this.stride;
    } else this.nextRun();
    return this.result as IteratorResult<unknown>;
  }

  private nextRun(): void {
    if (this.visited >= this.size) {
      Object.assign(this.result, { done: true, value: undefined });
      return;
    }
    const between = denseStrides(this.shape, 1);
    const length = this.shape.at(-1) ?? 1;
    this.place.offset = this.shape.reduce(
      (at, extent, axis) => at + this.strides[axis] * (Math.floor(this.visited / between[axis]) % extent),
      this.layout.offset,
    );
    this.visited += length;
    this.left = length - 1;
  }
}

const ROWS = signature<{ bigint?: boolean }>()([], ['bigint']);

export function rows(a: NDArray, rest: readonly unknown[]): IterableIterator<unknown> {
  const integers = ROWS('rows', rest).bigint ? 'bigint' : 'number';
  const fields =
    fieldsOf(a.dtype) ?? refuse('TypeError', `rows() needs records, not ${a.dtype}; iterate over the array itself`);
  if (isTracing()) cannotTrace();
  const { storage, layout, writeable: mayWrite } = a.placed;
  const place = new Place(a, storage, mayWrite);
  // A misspelt field cannot be added by a write.
  return new Rows(place, layout, Object.preventExtensions(new (rowClass(a.dtype, fields, integers))(place)));
}
