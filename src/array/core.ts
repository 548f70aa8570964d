/// <reference lib="esnext.disposable" preserve="true" />

import { refuse } from '../../compiler/errors.js';
import type { DType, DTypeName } from '../../compiler/types/dtype.js';
import { float64 } from '../../compiler/types/dtype.js';
import { isDense, type Shape, sizeOf } from '../../compiler/types/shape.js';
import { DiskMemory } from '../../runtime/disk/memory.js';
import { denseLayout, type Layout } from '../../runtime/graph/layout.js';
import { type Lazy, numberNode, viewNode } from '../../runtime/graph/lazy.js';
import { needsRecovery, recover } from '../../runtime/interruption.js';
import { keepHiddenClass } from '../../runtime/memory/collector.js';
import { Storage } from '../../runtime/storage/storage.js';
import { THIS_COPY } from './arguments/describe.js';
import { type Rest, signature } from './arguments/keywords.js';
import type { Grid } from './grid.js';
import { gridFor } from './grid.js';
import type { NDArray as WithMethods } from './ndarray.js';
import { OVERRIDE } from './override.js';
import { noteInScope } from './scope.js';
import { AS_CONTENTS, CONTENTS, giveBrackets } from './seams.js';
import type { Selection } from './selection.js';
import type { Indexed, Made } from './types.js';

/** What an array's memory layout allows. */
export interface Flags {
  readonly c_contiguous: boolean;
  readonly f_contiguous: boolean;
  readonly owndata: boolean;
  readonly writeable: boolean;
}

const SETFLAGS = signature<{ write?: boolean | null }>()(['write']);

const refuseConstruction = (): never =>
  refuse('TypeError', 'NDArray cannot be constructed directly; use np.array, np.zeros or np.empty');

const refuseWrapped = (): never =>
  refuse(
    'TypeError',
    "this array is wrapped in a Proxy, which hides its memory; unwrap it, or keep it out of the store's reach, as with markRaw or observable.ref",
  );

/** The bits of an array's flags. It has none while it is a selection, or once it has been disposed of. */
enum Flag {
  Plain = 1,
  Writeable = 2,
  WasWriteable = 4,
  /** It has all the elements of its node, in their order. */
  Whole = 8,
}

/** The first argument of the constructor, which only this package has. */
export const CONSTRUCTING = Symbol('constructing');

type Core = NDArray<DTypeName>;

// The rest of the package reaches an array's fields through these functions. A method would hide the field of that name
// in a recarray. Each resolves a selection, and refuses an array that has been disposed of, unless it says otherwise.

/** Whether `value` is an array that has elements: no selection, and not disposed of. */
export let isPlain: (value: unknown) => value is WithMethods;
/** The elements of `value` as they are now, if it is such an array. */
export let plainNode: (value: unknown) => Lazy | undefined;
/** Whether it can also be written to. */
export let isWriteable: (value: unknown) => boolean;
/** `currentOf(a)`, if `a` is plain and all of that node, in its order. It resolves and refuses nothing. */
export let wholeNode: (a: Core) => Lazy | undefined;
/** The grid of `a`, if it is plain. It resolves and refuses nothing. */
export let gridOf: (a: Core) => Grid | undefined;
/** Where the elements of `a` lie in `currentOf(a)`. */
export let layoutOf: (a: Core) => Layout;
/** The node of all the elements that `a` shares with its base, as they are now. */
export let currentOf: (a: Core) => Lazy;
/** The cell that `a` shares with its views. It is made when it is first needed. */
export let storageOf: (a: Core) => Storage;
/** Set while `a` is `x[mask]` and nobody has asked for its length. It resolves and refuses nothing. */
export let selectionIn: (a: Core) => Selection | undefined;
/** The shape of `a`, which must not be changed. */
export let shapeIn: (a: Core) => Shape;
/** Another view of the storage of `a`. It is read-only if `a` is. */
export let viewWith: (a: Core, layout: Layout, writeable?: boolean, Class?: typeof NDArray) => Made;
/** Gives `a` another layout, on the storage of `owner`. */
export let rearrange: (a: Core, layout: Layout, owner?: Core) => void;

/** What an array is, apart from all that can be done with it: its storage, its layout and its lifetime. */
class NDArray<Name extends DTypeName = DTypeName> {
  /** `a[i]`: an element of a vector, or `undefined` past its end. Other arrays give a row, which `a.at(i)` types as one. */
  [index: number]: Indexed<Name>;
  /** @internal */
  declare [CONTENTS]: object;
  /** One of these three is set. Most arrays are never viewed or written to, and so need no more than their node. */
  #node: Lazy | undefined;
  #storage: Storage | undefined;
  #selection: Selection | undefined;
  /** That of a whole array is made when it is first needed. */
  #layout: Layout | undefined;
  #grid: Grid | undefined;
  #base: Core | null;
  #flags: number;

  /** @internal Arrays come from `np.array` and the other functions of the package. */
  constructor(
    key: typeof CONSTRUCTING,
    node: Lazy | undefined,
    storage: Storage | undefined,
    selection: Selection | undefined,
    layout: Layout | undefined,
    base: Core | null,
    flags: number,
  ) {
    if (key !== CONSTRUCTING) refuseConstruction();
    this.#node = node;
    this.#storage = storage;
    this.#selection = selection;
    this.#layout = layout;
    this.#base = base;
    this.#flags = flags;
    this[CONTENTS] = new Proxy(this as unknown as WithMethods, AS_CONTENTS);
    noteInScope(this);
  }

  static {
    isPlain = (value): value is WithMethods =>
      typeof value === 'object' && value !== null && #flags in value && value.#flags !== 0;
    isWriteable = (value) =>
      typeof value === 'object' && value !== null && #flags in value && (value.#flags & Flag.Writeable) !== 0;
    plainNode = (a) => {
      if (typeof a !== 'object' || a === null || !(#flags in a)) return undefined;
      const flags = a.#flags;
      if (flags === 0 || needsRecovery()) return undefined;
      const node = a.#node ?? (a.#storage as Storage).current;
      return flags & Flag.Whole ? node : viewNode(node, a.#layout as Layout);
    };
    wholeNode = (a) =>
      #flags in a && a.#flags & Flag.Whole && !needsRecovery()
        ? (a.#node ?? (a.#storage as Storage).current)
        : undefined;
    gridOf = (a) => (#grid in a ? (a.#grid ?? NDArray.#newGrid(a)) : undefined);
    currentOf = (a) => {
      if (!(#flags in a) || a.#flags === 0 || needsRecovery()) NDArray.#prepare(a);
      return a.#node ?? (a.#storage as Storage).current;
    };
    layoutOf = (a) => (#flags in a && a.#layout) || NDArray.#wholeLayout(a);
    shapeIn = (a) => (#flags in a && a.#layout !== undefined ? a.#layout.shape : currentOf(a).shape);
    storageOf = (a) => {
      const node = currentOf(a);
      if (a.#storage === undefined) {
        const storage = new Storage(node);
        storage.users = 1;
        a.#storage = storage;
        a.#node = undefined;
      }
      return a.#storage;
    };
    viewWith = (a, layout, writeable = true, Class = NDArray) => {
      const storage = a.#storage ?? storageOf(a);
      storage.users++;
      const flags = writeable ? a.#flags & (Flag.Plain | Flag.Writeable) : Flag.Plain;
      return new Class(CONSTRUCTING, undefined, storage, undefined, layout, a.#base ?? a, flags) as unknown as Made;
    };
    selectionIn = (a) => {
      if (!(#flags in a)) refuseWrapped();
      if (a.#selection !== undefined) recover();
      return a.#selection;
    };
    rearrange = (a, layout, owner = a) => {
      const storage = storageOf(owner);
      const [base, flags] = [owner.#base, owner.#flags & ~Flag.Whole];
      storage.users++;
      a.dispose();
      a.#storage = storage;
      a.#layout = layout;
      a.#base = base;
      a.#flags = flags;
    };
  }

  /** The way in for an array that is not plain, and for every array after an interruption. */
  static #prepare(a: Core): void {
    const selection = selectionIn(a);
    recover();
    if (a.#flags !== 0) return;
    if (!selection)
      refuse(
        'ValueError',
        'this array has been disposed of; keep it out of dispose and scope, or return it from the scope',
      );
    const { whole, parts } = selection;
    if (whole && selectionIn(whole)) {
      NDArray.#prepare(whole);
      return;
    }
    const node = selection.resolve();
    node.held = true;
    a.#node = node;
    a.#flags = Flag.Plain | Flag.Writeable | Flag.Whole;
    a.#selection = undefined;
    selection.release();
    NDArray.#attach(a, parts);
  }

  static #newGrid(a: Core): Grid | undefined {
    if (a.#flags !== 0) a.#grid = gridFor(storageOf(a), layoutOf(a), isWriteable(a));
    return a.#grid;
  }

  static #wholeLayout(a: Core): Layout {
    const { dtype, shape } = currentOf(a);
    a.#layout ??= denseLayout(dtype, shape);
    return a.#layout;
  }

  /** Makes those fields of `a` that are still selections views of it. */
  static #attach(a: Core, parts: Selection['parts']): void {
    for (const [part, within] of parts) {
      const inner = selectionIn(part)?.parts;
      if (!inner) continue;
      rearrange(part, within(layoutOf(a)), a);
      (part as Core).#base = a.#base ?? a;
      NDArray.#attach(part, inner);
    }
  }

  /** @internal The elements as they are now. */
  node(): Lazy {
    const node = currentOf(this);
    return this.#flags & Flag.Whole ? node : viewNode(node, this.#layout as Layout);
  }

  /** @internal */
  get isDisposed(): boolean {
    return !selectionIn(this) && this.#flags === 0;
  }

  /** The type of the elements. */
  get dtype(): DType<Name> {
    if (#flags in this && this.#layout !== undefined) return this.#layout.dtype as DType<Name>;
    return (selectionIn(this)?.data ?? currentOf(this)).dtype as DType<Name>;
  }

  /** The length of each axis. */
  get shape(): number[] {
    const shape = shapeIn(this);
    return shape.length === 2 ? [shape[0], shape[1]] : shape.length === 1 ? [shape[0]] : shape.slice();
  }

  /** The bytes from one element to the next, along each axis. */
  get strides(): number[] {
    return layoutOf(this).strides.slice();
  }

  /** The number of axes. */
  get ndim(): number {
    const selection = selectionIn(this);
    return selection ? selection.partShape.length + 1 : shapeIn(this).length;
  }

  /** The number of elements. */
  get size(): number {
    return sizeOf(shapeIn(this));
  }

  /** The length of the first axis, as Python's `len`. */
  get length(): number {
    return shapeIn(this)[0] ?? refuse('TypeError', 'a 0-d array has no length and no rows; read it with item()');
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
    currentOf(this);
    return this.#base as WithMethods | null;
  }

  /** What the array's memory layout allows. */
  get flags(): Flags {
    const { shape, strides, dtype } = layoutOf(this);
    return Object.freeze({
      c_contiguous: isDense(shape, strides, dtype.itemsize),
      f_contiguous: isDense(shape.toReversed(), strides.toReversed(), dtype.itemsize),
      owndata: this.base === null,
      writeable: isWriteable(this),
    });
  }

  /** With `write: false`, makes this array and later views of it read-only. `true` undoes that. */
  setflags(...rest: Rest<typeof SETFLAGS>): void {
    const { write = null } = SETFLAGS('setflags', rest);
    currentOf(this);
    if (write === null) return;
    this.#grid = undefined;
    const mayWrite = (this.#flags & (Flag.Writeable | Flag.WasWriteable)) !== 0;
    if (write && !mayWrite)
      refuse('ValueError', 'this view or file is read-only by its nature; write to a copy() of it');
    if (mayWrite)
      this.#flags = write ? this.#flags | Flag.Writeable : (this.#flags & ~Flag.Writeable) | Flag.WasWriteable;
  }

  /** Hands the memory back for reuse at once. Optional. Views and expressions made from this array stay valid. */
  dispose(): void {
    const selection = selectionIn(this);
    const node = this.#node;
    const storage = this.#storage;
    recover();
    this.#flags = 0;
    this.#node = this.#storage = this.#selection = this.#layout = this.#grid = undefined;
    this.#base = null;
    selection?.release();
    storage?.release();
    if (node === undefined) return;
    node.held = false;
    node.releaseIfUnused();
  }

  /** For an array on disk, waits until the disk has all that was written. Other processes see each write at once. */
  flush(): void {
    const memory = currentOf(this).block?.memory;
    if (isWriteable(this) && memory instanceof DiskMemory) memory.flush();
  }

  /** Flushes and disposes of the array. Its file is closed once no view or pending expression needs it. */
  close(): void {
    if (isPlain(this)) this.flush();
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

/** A new array that owns `node`. Without a `layout` it has the node's shape. */
export function arrayOf(node: Lazy, layout?: Layout, writeable = true): Made {
  const flags = Flag.Plain | (writeable ? Flag.Writeable : 0) | (layout === undefined ? Flag.Whole : 0);
  node.held = true;
  return new NDArray(CONSTRUCTING, node, undefined, undefined, layout, null, flags) as unknown as Made;
}

export const arrayOfSelection = (selection: Selection): Made =>
  new NDArray(CONSTRUCTING, undefined, undefined, selection, undefined, null, 0) as unknown as Made;

const specimen = viewWith(arrayOf(numberNode(0, float64)), denseLayout(float64, []));
gridOf(specimen);
keepHiddenClass([specimen]);
specimen.dispose();

export { NDArray as ArrayCore };
