import { refuse } from '../../compiler/errors.js';
import { bool, type DType, type DTypeName } from '../../compiler/types/dtype.js';
import type { IntegerLike } from '../array/arguments/integers.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import { made } from '../array/make.js';
import { NDArray } from '../array/ndarray.js';
import { item, tolist } from '../array/reading.js';
import { scope } from '../array/scope.js';
import { giveBrackets } from '../array/seams.js';
import type { ArrayLike, ExactItemOf, Item, ItemOf, Listed, RecordLike } from '../array/types.js';
import { zeros } from '../operations/creation/filled.js';
import { compute } from '../operations/execution/compute.js';
import { fillArray, fillIn, fillItem } from './fill.js';
import { elementMask, maskFor } from './masks.js';
import { maskedText } from './text.js';

/** `values` with `null` wherever `flags`, which has the same structure, is true. */
function withNulls(values: unknown, flags: unknown): unknown {
  if (typeof flags === 'boolean') return flags ? null : values;
  if (Array.isArray(flags)) return flags.map((flag, at) => withNulls((values as unknown[])[at], flag));
  return Object.fromEntries(
    Object.entries(flags as object).map(([name, flag]) => [name, withNulls((values as RecordLike)[name], flag)]),
  );
}

/** What a masked array is, apart from all that can be done with it: its data, its mask, and how they are read. */
export abstract class MaskedPair<out Name extends DTypeName> {
  /** @internal A public field, so that `scope` finds both arrays. */
  readonly arrays: readonly [data: NDArray, mask: NDArray];
  /** @internal The fill value, unless it is the default. */
  chosenFill: unknown;

  /** @internal Takes over two arrays of one shape. Masked arrays come from `np.ma.array` and the like. */
  constructor(data: NDArray, mask: NDArray, chosenFill?: unknown) {
    if (!(data instanceof NDArray && mask instanceof NDArray) || !(mask.dtype === bool || mask.dtype.names))
      refuse('TypeError', 'MaskedArray cannot be constructed directly; use np.ma.array');
    this.arrays = [data, mask];
    this.chosenFill = chosenFill;
  }

  /** All the elements, masked or not. Writes to it show in this array. */
  get data(): NDArray<Name> {
    return made(this.arrays[0]);
  }

  /** True where an element, or a field of a record, is masked. It always has the shape of the data. */
  get mask(): NDArray {
    return this.arrays[1];
  }
  set mask(flags: ArrayLike | RecordLike) {
    scope(() => this.arrays[1].set('...', maskFor(this.data, flags)));
  }

  /** What `filled` puts in the place of masked elements. */
  get fill_value(): Item | bigint {
    return (this.chosenFill ?? fillItem(undefined, this.dtype)) as Item;
  }
  set fill_value(value: unknown) {
    this.chosenFill = value === undefined || value === null ? undefined : fillItem(value, this.dtype);
  }

  /** The type of the elements. */
  get dtype(): DType<Name> {
    return this.data.dtype;
  }
  /** The length of each axis. */
  get shape(): number[] {
    return this.data.shape;
  }
  /** The number of axes. */
  get ndim(): number {
    return this.data.ndim;
  }
  /** The number of elements, masked or not. */
  get size(): number {
    return this.data.size;
  }
  /** The length of the first axis. */
  get length(): number {
    return this.data.length;
  }

  /** A plain copy with `fill_value` in the place of masked elements. */
  filled(...rest: Rest<typeof FILLED>): NDArray<Name> {
    const value = FILLED('filled', rest).fill_value ?? this.chosenFill;
    return scope(() => made(fillIn(...this.arrays, fillArray(value, this.dtype))));
  }

  /** The elements that are not masked, as a plain vector. A record with a masked field is left out. */
  compressed(): NDArray<Name> {
    return scope(() => this.data.at(elementMask(this.arrays[1], 'any').not()));
  }

  /** The elements as nested lists, with `null` for each masked element or field. */
  tolist<A extends DTypeName>(this: MaskedPair<A>, options?: { bigint?: false }): Listed<ItemOf<A> | null>;
  /** The same, with 64-bit integers as bigints. */
  tolist<A extends DTypeName>(this: MaskedPair<A>, options: { bigint: true }): Listed<ExactItemOf<A> | null>;
  tolist(...rest: unknown[]): unknown {
    // What is masked may be unreadable, as an integer beyond the safe range is.
    return scope(() => withNulls(tolist(this.filled(zeros([], this.dtype)), rest), this.arrays[1].tolist()));
  }

  /** One element, or `null` if it is masked. */
  item<A extends DTypeName>(this: MaskedPair<A>, ...index: IntegerLike[]): ItemOf<A> | null;
  /** One element, with 64-bit integers as bigints. */
  item<A extends DTypeName>(this: MaskedPair<A>, ...index: [...IntegerLike[], { bigint: true }]): ExactItemOf<A> | null;
  item(...args: unknown[]): unknown {
    this.compute();
    const flags = item(this.arrays[1], args);
    return flags === true ? null : withNulls(item(this.data, args), flags);
  }

  /** The nested lists that `JSON.stringify` writes. */
  toJSON<A extends DTypeName>(this: MaskedPair<A>): Listed<ItemOf<A> | null> {
    return this.tolist();
  }

  /** The only element, for JavaScript's operators: NaN if it is masked. */
  valueOf(): number | boolean | string {
    return this.item() === null ? Number.NaN : this.data.valueOf();
  }

  /** The array as NumPy prints it, with `--` for what is masked. */
  toString(): string {
    return maskedText(...this.compute().arrays);
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.data.isDisposed ? 'masked_array(<disposed>)' : this.toString();
  }

  /** Runs what is pending for the data and the mask, and returns this array. */
  compute(): this {
    compute(...this.arrays);
    return this;
  }

  /** Hands the memory back for reuse at once. Optional. Views and expressions made from this array stay valid. */
  dispose(): void {
    for (const each of this.arrays) each.dispose();
  }

  /** Lets `using` dispose of the array. */
  [Symbol.dispose](): void {
    this.dispose();
  }
}

export const FILLED = signature<{ fill_value?: ArrayLike | RecordLike | null }>()(['fill_value']);

/** An array in which some elements are masked: left out of every computation. It is a pair of lazy arrays. */
export class MaskedArray<out Name extends DTypeName = DTypeName> extends MaskedPair<Name> {}

giveBrackets(MaskedPair.prototype, 'arrays');
