/// <reference lib="esnext.disposable" preserve="true" />

import { refuse } from '../../compiler/errors.js';
import type { DType, DTypeName } from '../../compiler/types/dtype.js';
import { denseStrides, isDense, sizeOf } from '../../compiler/types/shape.js';
import { DiskMemory } from '../../runtime/disk/memory.js';
import type { Layout } from '../../runtime/graph/layout.js';
import type { Lazy } from '../../runtime/graph/lazy.js';
import { viewOf } from '../../runtime/storage/selection.js';
import { Storage } from '../../runtime/storage/storage.js';
import { THIS_COPY } from './arguments/describe.js';
import { type Rest, signature } from './arguments/keywords.js';
import type { Masked } from './masked.js';
import type { NDArray as WithMethods } from './ndarray.js';
import { OVERRIDE } from './override.js';
import { noteInScope } from './scope.js';
import { AS_CONTENTS, CONTENTS, giveBrackets } from './seams.js';
import type { Indexed } from './types.js';

/** A window on a storage. */
export interface Placed {
  readonly storage: Storage;
  readonly layout: Layout;
  readonly writeable: boolean;
  readonly base: WithMethods | null;
}

/** What an array's memory layout allows. */
export interface Flags {
  readonly c_contiguous: boolean;
  readonly f_contiguous: boolean;
  readonly owndata: boolean;
  readonly writeable: boolean;
}

const SETFLAGS = signature<{ write?: boolean | null }>()(['write']);

const refuseWrapped = (): never =>
  refuse(
    'TypeError',
    "this array is wrapped in a Proxy, which hides its memory; unwrap it, or keep it out of the store's reach, as with markRaw or observable.ref",
  );

/** What an array is, apart from all that can be done with it: its storage, its layout and its lifetime. */
class NDArray<Name extends DTypeName = DTypeName> {
  /** `a[i]`: an element of a vector, or `undefined` past its end. Other arrays give a row, which `a.at(i)` types as one. */
  [index: number]: Indexed<Name>;
  /** @internal */
  declare [CONTENTS]: object;
  #masked: Masked | undefined;
  #placed: Placed | undefined;
  #wasWriteable = false;
  /** While this is masked: the masked array that it is a field of, and its own masked fields with their layouts. */
  #whole: NDArray | undefined;
  #parts: [part: NDArray, within: (layout: Layout) => Layout][] | undefined;

  /** @internal Arrays come from `np.array` and the other functions of the package. */
  constructor(state: Placed | Masked) {
    if ((state as Placed | undefined)?.storage) {
      (state as Placed).storage.users++;
      this.#placed = state as Placed;
    } else if ((state as Masked | undefined)?.mask) this.#masked = state as Masked;
    else refuse('TypeError', 'NDArray cannot be constructed directly; use np.array, np.zeros or np.empty');
    this[CONTENTS] = new Proxy(this as unknown as WithMethods, AS_CONTENTS);
    noteInScope(this);
  }

  /** @internal Set while the array is `x[mask]` and nobody has asked for its length. */
  get masked(): Masked | undefined {
    if (!(#masked in this)) refuseWrapped();
    return this.#masked?.checked();
  }

  /** @internal */
  get placed(): Placed {
    if (!(#placed in this)) refuseWrapped();
    return this.#placed ?? this.#resolve();
  }

  #resolve(): Placed {
    if (!this.#masked)
      refuse(
        'ValueError',
        'this array has been disposed of; keep it out of dispose and scope, or return it from the scope',
      );
    if (this.#whole?.masked) return this.#whole.placed && this.placed;
    const node = this.#masked.checked().resolve();
    const layout = {
      dtype: node.dtype,
      shape: node.shape,
      strides: denseStrides(node.shape, node.dtype.itemsize),
      offset: 0,
    };
    return this.place({ storage: new Storage(node), layout, writeable: true, base: null });
  }

  /** @internal Moves the array to another storage or layout. */
  place(placed: Placed): Placed {
    const parts = this.#parts;
    placed.storage.users++;
    this.dispose();
    this.#placed = placed;
    for (const [part, within] of parts ?? []) {
      if (part.masked)
        part.place({ ...placed, layout: within(placed.layout), base: placed.base ?? (this as unknown as WithMethods) });
    }
    return placed;
  }

  /** @internal Makes `part` a view of this masked array as soon as either gets memory. */
  adopt<Part extends NDArray>(part: Part, within: (layout: Layout) => Layout): Part {
    part.#whole = this;
    this.#parts ??= [];
    this.#parts.push([part, within]);
    return part;
  }

  /** @internal The elements as they are now. */
  node(): Lazy {
    const { storage, layout } = this.placed;
    return viewOf(storage.node, layout);
  }

  /** @internal */
  get isDisposed(): boolean {
    return !this.masked && !this.#placed;
  }

  /** The type of the elements. */
  get dtype(): DType<Name> {
    return (this.masked?.data ?? this.placed.layout).dtype as DType<Name>;
  }

  /** The length of each axis. */
  get shape(): number[] {
    return this.placed.layout.shape.slice();
  }

  /** The bytes from one element to the next, along each axis. */
  get strides(): number[] {
    return this.placed.layout.strides.slice();
  }

  /** The number of axes. */
  get ndim(): number {
    const { masked } = this;
    return masked ? masked.partShape.length + 1 : this.placed.layout.shape.length;
  }

  /** The number of elements. */
  get size(): number {
    return sizeOf(this.placed.layout.shape);
  }

  /** The length of the first axis, as Python's `len`. */
  get length(): number {
    return (
      this.placed.layout.shape[0] ?? refuse('TypeError', 'a 0-d array has no length and no rows; read it with item()')
    );
  }

  /** Bytes per element. */
  get itemsize(): number {
    return this.dtype.itemsize;
  }

  /** The bytes that the elements take once they are computed. */
  get nbytes(): number {
    return this.size * this.itemsize;
  }

  /** The array that this one is a view of, or `null`. */
  get base(): WithMethods | null {
    return this.placed.base;
  }

  /** What the array's memory layout allows. */
  get flags(): Flags {
    const { layout, writeable } = this.placed;
    const { shape, strides, dtype } = layout;
    return Object.freeze({
      c_contiguous: isDense(shape, strides, dtype.itemsize),
      f_contiguous: isDense(shape.toReversed(), strides.toReversed(), dtype.itemsize),
      owndata: this.base === null,
      writeable,
    });
  }

  /** With `write: false`, makes this array and later views of it read-only. `true` undoes that. */
  setflags(...rest: Rest<typeof SETFLAGS>): void {
    const { write = null } = SETFLAGS('setflags', rest);
    const { placed } = this;
    if (write === null) return;
    if (write && !placed.writeable && !this.#wasWriteable)
      refuse('ValueError', 'this view or file is read-only by its nature; write to a copy() of it');
    this.#wasWriteable ||= placed.writeable;
    this.#placed = { ...placed, writeable: Boolean(write) };
  }

  /** Hands the memory back for reuse at once. Optional. Views and expressions made from this array stay valid. */
  dispose(): void {
    if (!(#placed in this)) refuseWrapped();
    this.#masked?.release();
    this.#placed?.storage.release();
    this.#masked = undefined;
    this.#whole = undefined;
    this.#parts = undefined;
    this.#placed = undefined;
  }

  /** For an array on disk, waits until the disk has all that was written. Other processes see each write at once. */
  flush(): void {
    const memory = this.placed.storage.current.block?.memory;
    if (this.placed.writeable && memory instanceof DiskMemory) memory.flush();
  }

  /** Flushes and disposes of the array. Its file is closed once no view or pending expression needs it. */
  close(): void {
    if (!this.isDisposed && !this.#masked) this.flush();
    this.dispose();
  }

  /** Lets `using` dispose of the array. */
  [Symbol.dispose](): void {
    this.dispose();
  }
}

// Vue leaves objects with a tag unwrapped. What the constructor sets, and what every call asks for, must be found before
// the search reaches the brackets.
Object.defineProperties(NDArray.prototype, {
  [Symbol.toStringTag]: { value: 'NDArray' },
  [CONTENTS]: { writable: true },
  [OVERRIDE]: {},
  [THIS_COPY]: {},
});
giveBrackets(NDArray.prototype);

export { NDArray as ArrayCore };
