// The object that stands for each record in turn. Its properties are closures over each field's offset, made once for a
// dtype, so that the JIT inlines them into the user's loop and no field's name becomes code.

import { type DType, type Field, isReal } from '../../compiler/types/dtype.js';
import { denseStrides } from '../../compiler/types/shape.js';
import { blockOf, type Lazy } from '../../runtime/graph/lazy.js';
import type { Block } from '../../runtime/memory/block.js';
import { writeElement } from '../../runtime/memory/elements.js';
import type { Follower } from '../../runtime/memory/heap.js';
import { theHeap } from '../../runtime/memory/heap.js';
import type { Memory } from '../../runtime/memory/memory.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { isPlainObject } from '../array/arguments/describe.js';
import { currentOf, isWriteable, storageOf } from '../array/core.js';
import { viewAs } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import { type Integers, readerOf } from '../array/values/read.js';
import { realOf } from '../array/values/write.js';
import { assignOne } from '../operations/indexing/assign.js';
import { writeable } from '../operations/ufuncs/deliver.js';

type Getter = (this: Row) => unknown;
type Setter = (this: Row, value: unknown) => void;

function frozen(value: unknown): unknown {
  if (Array.isArray(value) || isPlainObject(value))
    for (const each of Object.values(Object.freeze(value))) frozen(each);
  return value;
}

export class Row {
  readonly #array: NDArray;
  readonly #storage: Storage;
  /** The storage's node when it was last looked at. While that is the current one, `#data` and `#at` hold. */
  #node: Lazy | undefined = undefined;
  #block: Block | undefined = undefined;
  #data = NO_DATA;
  #at = 0;
  #origin = 0;
  #isWriteable = false;
  #follower: Follower | undefined = undefined;

  constructor(array: NDArray) {
    this.#array = array;
    this.#storage = storageOf(array);
  }

  static advance(row: Row, bytes: number): void {
    row.#at += bytes;
  }

  /** Moves to the record at `offset` bytes into the storage. */
  static moveTo(row: Row, offset: number): void {
    row.#at = row.#origin + offset;
  }

  /** Lets go of the memory, until the row is used again. */
  static rest(row: Row): void {
    row.#block?.release();
    row.#block = undefined;
    row.#node = undefined;
  }

  #refresh(): Memory {
    currentOf(this.#array);
    const node = this.#storage.computed();
    const block = blockOf(node).retain();
    this.#block?.release();
    this.#block = block;
    this.#node = node;
    this.#data = block.memory.data;
    this.#follower ??= theHeap()?.follows({
      renew: () => {
        this.#node = undefined;
      },
    });
    this.#at += node.address - this.#origin;
    this.#origin = node.address;
    this.#isWriteable = isWriteable(this.#array);
    return block.memory;
  }

  /** Whether a write may go straight to memory, since nothing pending reads it. */
  #isFree(): boolean {
    const node = this.#node;
    return this.#storage.current === node && node.readers === 0 && !node.history && this.#isWriteable;
  }

  /** Reads any dtype. */
  static reading({ dtype, offset }: Pick<Field, 'dtype' | 'offset'>, integers: Integers): Getter {
    const read = readerOf(dtype, integers);
    // A write into a copy of a nested record or a subarray would be lost, so it must fail.
    const isCopy = dtype.kind === 'V' && !dtype.hasobject;
    return function () {
      const memory = this.#storage.current === this.#node ? (this.#block as Block).memory : this.#refresh();
      const value = read(memory, this.#at + offset);
      return isCopy ? frozen(value) : value;
    };
  }

  /** The common dtypes each have a function of their own, so that it sees one kind of read. */
  static getter(field: Field, integers: Integers): Getter {
    const { dtype, offset } = field;
    const slowly = Row.reading(field, integers);
    const least = dtype.kind === 'i' ? -(2 ** 21) : -1;
    function wide(this: Row): unknown {
      const upper = this.#storage.current === this.#node ? this.#data.getInt32(this.#at + offset + 4, true) : least;
      return upper > least && upper < 2 ** 21
        ? upper * 2 ** 32 + this.#data.getUint32(this.#at + offset, true)
        : slowly.call(this);
    }
    const quick: Readonly<Record<string, Getter | undefined>> = {
      ...(integers === 'number' && { '<i8': wide, '<u8': wide }),
      '<f8'() {
        return this.#storage.current === this.#node
          ? this.#data.getFloat64(this.#at + offset, true)
          : slowly.call(this);
      },
      '<f4'() {
        return this.#storage.current === this.#node
          ? this.#data.getFloat32(this.#at + offset, true)
          : slowly.call(this);
      },
      '<i4'() {
        return this.#storage.current === this.#node ? this.#data.getInt32(this.#at + offset, true) : slowly.call(this);
      },
      '<u4'() {
        return this.#storage.current === this.#node ? this.#data.getUint32(this.#at + offset, true) : slowly.call(this);
      },
      '<i2'() {
        return this.#storage.current === this.#node ? this.#data.getInt16(this.#at + offset, true) : slowly.call(this);
      },
      '|u1'() {
        return this.#storage.current === this.#node ? this.#data.getUint8(this.#at + offset) : slowly.call(this);
      },
    };
    return quick[dtype.str] ?? slowly;
  }

  static setter({ dtype, offset }: Field): Setter {
    const { base, shape } = dtype;
    function slowly(this: Row, value: unknown): void {
      if (isReal(dtype) && this.#isFree()) {
        writeElement((this.#block as Block).memory, this.#at + offset, dtype, realOf(value, dtype));
        return;
      }
      const layout = {
        dtype: base,
        shape,
        strides: denseStrides(shape, base.itemsize),
        offset: this.#at - this.#origin + offset,
      };
      const array = writeable(this.#array);
      if (shape.length === 0) assignOne(this.#storage, base, layout.offset, value);
      else scope(() => viewAs(array, layout).set('...', value));
      this.#refresh();
    }
    const quick: Readonly<Record<string, Setter | undefined>> = {
      '<f8'(value) {
        if (typeof value === 'number' && this.#isFree()) this.#data.setFloat64(this.#at + offset, value, true);
        else slowly.call(this, value);
      },
      '<f4'(value) {
        if (typeof value === 'number' && this.#isFree()) this.#data.setFloat32(this.#at + offset, value, true);
        else slowly.call(this, value);
      },
      '<i4'(value) {
        if (typeof value === 'number' && value === (value | 0) && this.#isFree())
          this.#data.setInt32(this.#at + offset, value, true);
        else slowly.call(this, value);
      },
    };
    return quick[dtype.str] ?? slowly;
  }
}

const NO_DATA: DataView = new DataView(new ArrayBuffer(0));

const classes = { number: new WeakMap<DType, typeof Row>(), bigint: new WeakMap<DType, typeof Row>() };

/** The class of rows with a property for each of `fields`. */
export function rowClass(dtype: DType, fields: readonly Field[], integers: 'number' | 'bigint'): typeof Row {
  const known = classes[integers].get(dtype);
  if (known) return known;
  class Cursor extends Row {}
  const value = Row.reading({ dtype, offset: 0 }, integers);
  for (const key of ['toJSON', Symbol.for('nodejs.util.inspect.custom')])
    Object.defineProperty(Cursor.prototype, key, { value, configurable: true });
  for (const field of fields)
    Object.defineProperty(Cursor.prototype, field.name, {
      get: Row.getter(field, integers),
      set: Row.setter(field),
      enumerable: true,
      configurable: true,
    });
  classes[integers].set(dtype, Cursor);
  return Cursor;
}
