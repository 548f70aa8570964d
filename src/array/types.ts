// What the type checker can know of an array's dtype. Where it cannot know, the name is a union.

import type {
  ComplexName,
  DTypeName,
  FloatName,
  NumberName,
  RealName,
  Records,
  SignedName,
  UnsignedName,
} from '../../compiler/types/dtype.js';
import type { NDArray } from './ndarray.js';
import type { Complex } from './values/numbers.js';

interface TypedArrays {
  bool: Uint8Array;
  int8: Int8Array;
  uint8: Uint8Array;
  int16: Int16Array;
  uint16: Uint16Array;
  int32: Int32Array;
  uint32: Uint32Array;
  int64: BigInt64Array;
  uint64: BigUint64Array;
  float16: Float32Array;
  float32: Float32Array;
  float64: Float64Array;
  complex64: Float32Array;
  complex128: Float64Array;
  datetime64: BigInt64Array;
  timedelta64: BigInt64Array;
}

/** The typed array that holds the values of a dtype. */
export type TypedArrayOf<Name extends DTypeName> = TypedArrays[Name & keyof TypedArrays];
/** Any of JavaScript's typed arrays. */
export type TypedArray = TypedArrays[RealName] | Uint8ClampedArray;

/** A value, or lists of them to any depth. */
export type Nested<T> = T | Nested<T>[];
type Entry<T> = T extends null ? null : T & Entries<T>;
interface Entries<T> extends Array<Entry<T>> {}

/** Nested lists as they are read. Their depth is not in an array's type, so they pass for any: `T`, `T[]`, `T[][]`… */
export type Listed<T> = unknown extends T ? unknown[] : NonNullable<T> & Entries<T>;

type Lists<T> = readonly (T | Lists<T>)[];

/** Whatever can stand for an array: an array, a single value, a typed array, or nested lists of those and of records. */
export type ArrayLike =
  | NDArray
  | TypedArray
  | number
  | bigint
  | boolean
  | string
  | Date
  | Complex
  | readonly (ArrayLike | RecordLike | null)[];

/** A record as an object. */
export type RecordLike = { readonly [field: string]: unknown };

/** The memory order of a result: C, Fortran, or (`'A'`, `'K'`) as the input has it. */
export type Order = 'C' | 'F' | 'A' | 'K';

/** An element of an array whose dtype the type checker does not know. */
export type Item = number | boolean | string | Complex | Date | null | { [field: string]: unknown };

type Read<Name, Whole> = Name extends 'bool'
  ? boolean
  : Name extends 'int64' | 'uint64'
    ? Whole
    : Name extends NumberName
      ? number
      : Name extends ComplexName
        ? Complex
        : Name extends 'datetime64'
          ? Date | null
          : Name extends 'timedelta64'
            ? Whole | null
            : Name extends 'object'
              ? unknown
              : Name extends string
                ? string
                : Name extends readonly [infer Element]
                  ? Nested<Read<Element, Whole>>[]
                  : Name extends Records<infer Fields>
                    ? object extends Fields
                      ? { [field: string]: unknown }
                      : { -readonly [Field in keyof Fields]: Read<Fields[Field], Whole> }
                    : never;

type ItemsByName = { [Name in Extract<DTypeName, string>]: Name extends 'object' ? Item : Read<Name, number> };
// Only through an interface does the type checker see that this grows with `Name`.
interface Items extends ItemsByName {
  [other: string]: Item;
}

/** What square brackets give of a vector. */
export type Indexed<Name extends DTypeName> = Items[Name & string] | (Name & object & RecordLike);

/** An element as it is read. */
export type ItemOf<Name extends DTypeName> = DTypeName extends Name ? Item : Read<Name, number>;

/** An element as it is read with `{ bigint: true }`. */
export type ExactItemOf<Name extends DTypeName> = DTypeName extends Name ? Item | bigint : Read<Name, bigint>;

/** The names of the fields of a record dtype. */
export type FieldKey<Name> =
  Name extends Records<infer Fields> ? (object extends Fields ? string : keyof Fields & string) : never;

type ElementOf<Field> = Extract<Field extends readonly [infer Element] ? Element : Field, DTypeName>;

/** The dtype of one field. */
export type FieldOf<Name, Key> =
  Name extends Records<infer Fields> ? (Key extends keyof Fields ? ElementOf<Fields[Key]> : DTypeName) : never;

/** The dtype of a view of some fields. */
export type FieldsOf<Name, Key> =
  Name extends Records<infer Fields> ? Records<Pick<Fields, Key & keyof Fields>> : never;

/** The dtypes among `Name` that are not real numbers. An array of unknown dtype is taken for one of numbers. */
type Others<Name> = DTypeName extends Name ? never : Extract<Name, Exclude<DTypeName, RealName>>;

type OfOthers<A> = A extends string | Lists<string>
  ? 'str'
  : A extends Date | Lists<Date>
    ? 'datetime64'
    : A extends Complex | Lists<Complex>
      ? 'complex128'
      : A extends readonly (infer Row extends Readonly<Record<string, number | bigint | boolean | string | Date>>)[]
        ? Records<{ -readonly [Field in keyof Row]: DataOf<Row[Field]> }>
        : DTypeName;

type OfTyped<A> = A extends Uint8ClampedArray
  ? 'uint8'
  : { [Name in Exclude<NumberName, 'float16'>]: A extends TypedArrays[Name] ? Name : never }[Exclude<
      NumberName,
      'float16'
    >];

/** The dtype of `np.array(a)`. */
export type DataOf<A> =
  A extends NDArray<infer Name>
    ? Name
    : A extends number | Lists<number>
      ? 'float64'
      : A extends boolean | Lists<boolean>
        ? 'bool'
        : A extends bigint | Lists<bigint>
          ? 'int64' | 'uint64'
          : A extends TypedArray
            ? OfTyped<A>
            : A extends readonly NDArray<infer Name>[]
              ? [Name] extends [NumberName]
                ? IsUnion<Name> extends true
                  ? NumberName
                  : Name
                : [Name] extends [DTypeName]
                  ? IsUnion<Name> extends true
                    ? DTypeName
                    : Name
                  : never
              : OfOthers<A>;

/** The dtype of `a` as an argument: a bare number is int64 or float64. */
export type Of<A> = A extends number ? 'int64' | 'float64' : DataOf<A>;

type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;
type WithBare<Name> =
  | (Name extends FloatName ? Name : Name extends RealName ? (Name extends 'bool' ? 'int64' : Name) | 'float64' : never)
  | Others<Name>;

type BothReal<A, B> = A extends 'float64'
  ? A
  : B extends 'float64' | A
    ? B
    : A extends 'bool'
      ? B
      : B extends 'bool'
        ? A
        : NumberName;

type Both<A, B> = [DTypeName, DTypeName] extends [A, B]
  ? DTypeName
  : [Others<A> | Others<B>] extends [never]
    ? BothReal<Extract<A, RealName>, Extract<B, RealName>>
    : [Others<A> | Others<B>] extends ['datetime64' | 'timedelta64']
      ? 'datetime64' | 'timedelta64'
      : Others<A> | Others<B>;

/** The dtype of arithmetic on `A` and `B`. */
export type Promoted<A, B> = Extract<
  A extends number | bigint ? WithBare<Of<B>> : B extends number | bigint ? WithBare<Of<A>> : Both<Of<A>, Of<B>>,
  DTypeName
>;

/** The dtype of a function that computes in floats. */
export type Floating<Name> = (Name extends FloatName ? Name : Name extends RealName ? FloatName : never) | Others<Name>;

/** The dtype of a mean or a true division. */
export type Averaged<Name> = (Name extends FloatName ? Name : Name extends RealName ? 'float64' : never) | Others<Name>;

/** The dtype of a sum or a product. */
export type Summed<Name> =
  | (Name extends SignedName | 'bool' ? 'int64' : Name extends UnsignedName ? 'uint64' : Extract<Name, FloatName>)
  | Others<Name>;

/** The dtype of a function that keeps numbers as they are, and makes bools small integers. */
export type Numeric<Name> = (Name extends NumberName ? Name : Name extends 'bool' ? 'int8' : never) | Others<Name>;

/** An array whose dtype the signature of the function that returns it states. It fits every such signature. */
export type Made = NDArray<never>;

/** Arguments that leave a reduction its usual dtype: an axis, and keywords other than `dtype` and `out`. */
export type Plain<Options extends { axis?: unknown }> =
  [options?: Omit<Options, 'dtype' | 'out'>] | [axis: Options['axis'], options?: Omit<Options, 'dtype' | 'out'>];

/** The dtype of the real or imaginary part. */
export type RealPart<Name extends DTypeName> = Name extends 'complex64'
  ? 'float32'
  : Name extends 'complex128'
    ? 'float64'
    : Name;
