// What the type checker can know of an array's dtype. Where it cannot know, the name is a union.
import type { DTypeName, FloatName, NumberName, SignedName, UnsignedName } from '../../compiler/types/dtype.js';
import type { NDArray } from './ndarray.js';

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
}

/** The typed array that holds the values of a dtype. */
export type TypedArrayOf<Name extends DTypeName> = TypedArrays[Name];
/** Any of JavaScript's typed arrays. */
export type TypedArray = TypedArrays[DTypeName] | Uint8ClampedArray;

/** A value, or lists of them to any depth. */
export type Nested<T> = T | Nested<T>[];
type Lists<T> = readonly (T | Lists<T>)[];

/** Whatever can stand for an array: an array, a number, a typed array, or nested lists of those. */
export type ArrayLike = NDArray | TypedArray | number | bigint | boolean | readonly ArrayLike[];

/** The memory order of a result: C, Fortran, or (`'A'`, `'K'`) as the input has it. */
export type Order = 'C' | 'F' | 'A' | 'K';

/** An element as it is read. */
export type ItemOf<Name extends DTypeName> = Name extends 'bool' ? boolean : number;
/** An element as it is read with `{ bigint: true }`. */
export type ExactItemOf<Name extends DTypeName> = Name extends 'int64' | 'uint64' ? bigint : ItemOf<Name>;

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
                : DTypeName
              : DTypeName;

/** The dtype of `a` as an argument: a bare number is int64 or float64. */
export type Of<A> = A extends number ? 'int64' | 'float64' : DataOf<A>;

type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;
type WithBare<Name> = Name extends FloatName ? Name : NumberName;
type Both<A, B> = A extends 'float64'
  ? A
  : B extends 'float64' | A
    ? B
    : A extends 'bool'
      ? B
      : B extends 'bool'
        ? A
        : NumberName;

/** The dtype of arithmetic on `A` and `B`. */
export type Promoted<A, B> = Extract<
  A extends number | bigint ? WithBare<Of<B>> : B extends number | bigint ? WithBare<Of<A>> : Both<Of<A>, Of<B>>,
  DTypeName
>;

/** The dtype of a function that computes in floats. */
export type Floating<Name> = Name extends FloatName ? Name : FloatName;
/** The dtype of a mean or a true division. */
export type Averaged<Name> = Name extends FloatName ? Name : 'float64';
/** The dtype of a sum or a product. */
export type Summed<Name> = Name extends SignedName | 'bool'
  ? 'int64'
  : Name extends UnsignedName
    ? 'uint64'
    : Extract<Name, FloatName>;
/** The dtype of a function that keeps numbers as they are, and makes bools small integers. */
export type Numeric<Name> = Name extends NumberName ? Name : 'int8';

/** An array whose dtype the signature of the function that returns it states. It fits every such signature. */
export type Made = NDArray<never>;

/** Arguments that leave a reduction its usual dtype: an axis, and keywords other than `dtype` and `out`. */
export type Plain<Options extends { axis?: unknown }> =
  [options?: Omit<Options, 'dtype' | 'out'>] | [axis: Options['axis'], options?: Omit<Options, 'dtype' | 'out'>];
