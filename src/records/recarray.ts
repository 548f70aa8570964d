// Arrays of records whose fields are properties. Each dtype has a prototype of its own that holds them.

import type { DType, DTypeName, Records } from '../../compiler/types/dtype.js';
import { isPlainObject } from '../array/arguments/describe.js';
import type { ShapeLike } from '../array/arguments/integers.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import { CONSTRUCTING, layoutOf, rearrange } from '../array/core.js';
import type { DTypeLike, NameOf } from '../array/dtypes/names.js';
import { fieldView } from '../array/fields.js';
import { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import { IS_RECARRAY } from '../array/text.js';
import type { FieldKey, FieldOf } from '../array/types.js';
import { zeros } from '../operations/creation/filled.js';
import { type FormatOptions, requiredType } from './formats.js';

/** The methods whose result has the dtype of the array. */
const REARRANGING = [
  'at',
  'take',
  'repeat',
  'compress',
  'diagonal',
  'transpose',
  'swapaxes',
  'squeeze',
  'reshape',
  'ravel',
  'flatten',
  'copy',
  'byteswap',
] as const;

type Rearranging<Name extends DTypeName> = {
  [Method in (typeof REARRANGING)[number]]: (...args: Parameters<NDArray[Method]>) => RecArray<Name>;
};

interface Members<Name extends DTypeName> extends Rearranging<Name> {
  readonly T: RecArray<Name>;
  readonly mT: RecArray<Name>;
  [Symbol.iterator](): Generator<RecArray<Name>, void, undefined>;
}

type Property<Name extends DTypeName> = [Name] extends [Records] ? RecArray<Name> : NDArray<Name>;

type Properties<Name> =
  string extends FieldKey<Name>
    ? { [field: string]: NDArray }
    : { [Key in Exclude<FieldKey<Name>, keyof NDArray>]: Property<FieldOf<Name, Key>> };

/** An array of records with a view of each field as a property, unless arrays have a member of that name. */
export type RecArray<Name extends DTypeName = Records> = Members<Name> & NDArray<Name> & Properties<Name>;

const RECARRAY = signature<FormatOptions & { order?: 'C' | 'F' }>()(
  ['dtype'],
  ['formats', 'names', 'titles', 'byteorder', 'aligned', 'order'],
);

function blank(shape: unknown, rest: readonly unknown[]): NDArray {
  const { order, ...options } = RECARRAY('recarray', rest);
  return zeros(shape as ShapeLike, requiredType('recarray', options), { order });
}

type Parts = ConstructorParameters<typeof NDArray> extends [unknown, ...infer Others] ? Others : never;

const RecordArray = class recarray extends NDArray {
  constructor(first: unknown, ...rest: unknown[]) {
    const fresh = first === CONSTRUCTING ? undefined : blank(first, rest);
    super(CONSTRUCTING, ...((fresh ? [undefined, undefined, undefined, undefined, null, 0] : rest) as Parts));
    if (fresh) rearrange(this, layoutOf(fresh), fresh);
    fresh?.dispose();
    if (new.target === recarray) asRecarray(this);
  }

  override get T(): NDArray {
    return kept(super.T);
  }

  override get mT(): NDArray {
    return kept(super.mT);
  }

  static {
    const define = (key: PropertyKey, value: unknown): unknown =>
      Object.defineProperty(recarray.prototype, key, { value, writable: true, configurable: true });
    define(IS_RECARRAY, true);
    for (const name of [...REARRANGING, 'astype', 'field', 'getfield', 'view'] as const) {
      define(name, function (this: NDArray, ...args: unknown[]): NDArray {
        const result: NDArray = Reflect.apply(NDArray.prototype[name], this, args);
        // An `out` array, and a view as a chosen class, stay what they are.
        const isChosen = args.some((arg) => arg === NDArray || (isPlainObject(arg) ? arg.out : arg) === result);
        return isChosen ? result : kept(result);
      });
    }
  }
};

const prototypes = new WeakMap<DType, object>();

function prototypeFor(dtype: DType): object {
  const known = prototypes.get(dtype);
  if (known) return known;
  const prototype: object = Object.create(RecordArray.prototype);
  for (const name of Object.keys(dtype.fields ?? {})) {
    if (name in prototype) continue;
    Object.defineProperty(prototype, name, {
      get(this: NDArray): NDArray {
        return kept(fieldView(this, name));
      },
      set(this: NDArray, value: unknown): void {
        scope(() => fieldView(this, name).set('...', value));
      },
    });
  }
  prototypes.set(dtype, prototype);
  return prototype;
}

/** Turns `fresh`, which nobody else holds, into a recarray. A view would have to compute the length of `a[mask]`. */
export const asRecarray = (fresh: NDArray): RecArray => Object.setPrototypeOf(fresh, prototypeFor(fresh.dtype));

const kept = (fresh: NDArray): NDArray =>
  fresh.dtype.names && Object.getPrototypeOf(fresh) === NDArray.prototype ? asRecarray(fresh) : fresh;

/** `fresh`, as a recarray if `model` is one and it holds records. */
export const keptLike = (model: unknown, fresh: NDArray): NDArray =>
  model instanceof RecordArray ? kept(fresh) : fresh;

interface RecArrayClass {
  new <const T extends DTypeLike>(shape: ShapeLike, dtype: T, options?: { order?: 'C' | 'F' }): RecArray<NameOf<T>>;
  new (shape: ShapeLike, ...rest: Rest<typeof RECARRAY>): RecArray;
  readonly prototype: RecArray;
}

/** The class of arrays whose fields are properties. `a.view(np.recarray)` shares memory; `new` gives zeros. */
export const recarray = RecordArray as unknown as RecArrayClass;
