import type { ScalarType } from './scalar.js';

export type SignedName = 'int8' | 'int16' | 'int32' | 'int64';
export type UnsignedName = 'uint8' | 'uint16' | 'uint32' | 'uint64';
export type FloatName = 'float16' | 'float32' | 'float64';
/** The dtypes whose elements are read as numbers. */
export type NumberName = SignedName | UnsignedName | FloatName;
/** NumPy's name for a dtype. */
export type DTypeName = 'bool' | NumberName;
export type Kind = 'b' | 'i' | 'u' | 'f';

let count = 0;

/** The type of an array's elements. There is one object per dtype, so `===` compares them. */
export class DType<Name extends DTypeName = DTypeName> {
  /** `'='` for the machine's order, `'>'` for big-endian, `'|'` where order does not apply. */
  readonly byteorder: '=' | '>' | '|';
  /** Byte order, kind and size, as in `'<f8'`. */
  readonly str: string;
  /** @internal A small number for tables and cache keys. */
  readonly id: number = count++;
  /** @internal What kernels compute this dtype in. */
  readonly scalar: ScalarType;
  /** @internal This dtype in the machine's byte order. */
  readonly native: DType<Name>;
  #swapped: DType<Name> | undefined;

  /** @internal */
  constructor(
    /** NumPy's name, as in `'float64'`. */
    readonly name: Name,
    /** `'b'` for bool, `'i'` and `'u'` for signed and unsigned integers, `'f'` for floats. */
    readonly kind: Kind,
    /** Bytes per element. */
    readonly itemsize: number,
    /** NumPy's one-letter code, as in `'d'`. */
    readonly char: string,
    native?: DType<Name>,
  ) {
    this.native = native ?? this;
    this.#swapped = itemsize === 1 ? this : native;
    this.byteorder = itemsize === 1 ? '|' : native ? '>' : '=';
    this.str = `${this.byteorder === '=' ? '<' : this.byteorder}${kind}${itemsize}`;
    this.scalar = kind === 'b' ? 'bool' : name === 'float16' ? 'f32' : (`${kind}${itemsize * 8}` as ScalarType);
  }

  /** Whether the bytes are in the machine's order. */
  get isnative(): boolean {
    return this.native === this;
  }

  /** This dtype with its bytes swapped (`'S'`), big-endian (`'>'`), little-endian (`'<'`, `'='`) or as it is (`'|'`). */
  newbyteorder(order: 'S' | '<' | '>' | '=' | '|' = 'S'): DType<Name> {
    if (order === '|' || (order !== 'S' && (order === '>') !== this.isnative)) return this;
    this.#swapped ??= new DType(this.name, this.kind, this.itemsize, this.char, this);
    return this.#swapped;
  }

  /** The name, or `str` for a big-endian dtype. */
  toString(): string {
    return this.isnative ? this.name : this.str;
  }
}

/** `true` or `false`, in one byte. */
export const bool = new DType('bool', 'b', 1, '?');
/** Signed 8-bit integers. */
export const int8 = new DType('int8', 'i', 1, 'b');
/** Unsigned 8-bit integers. */
export const uint8 = new DType('uint8', 'u', 1, 'B');
/** Signed 16-bit integers. */
export const int16 = new DType('int16', 'i', 2, 'h');
/** Unsigned 16-bit integers. */
export const uint16 = new DType('uint16', 'u', 2, 'H');
/** Signed 32-bit integers. */
export const int32 = new DType('int32', 'i', 4, 'i');
/** Unsigned 32-bit integers. */
export const uint32 = new DType('uint32', 'u', 4, 'I');
/** Signed 64-bit integers, exact over their whole range. */
export const int64 = new DType('int64', 'i', 8, 'l');
/** Unsigned 64-bit integers, exact over their whole range. */
export const uint64 = new DType('uint64', 'u', 8, 'L');
/** Half-precision floats. */
export const float16 = new DType('float16', 'f', 2, 'e');
/** Single-precision floats. */
export const float32 = new DType('float32', 'f', 4, 'f');
/** Double-precision floats: JavaScript's numbers. */
export const float64 = new DType('float64', 'f', 8, 'd');

/** In the order in which NumPy tries a ufunc's loops. */
export const INTEGERS: readonly DType[] = [int8, uint8, int16, uint16, int32, uint32, int64, uint64];
export const FLOATS: readonly DType[] = [float16, float32, float64];
export const NUMBERS: readonly DType[] = [...INTEGERS, ...FLOATS];
export const REALS: readonly DType[] = [bool, ...NUMBERS];

export const isInteger = (dtype: DType): boolean => dtype.kind === 'i' || dtype.kind === 'u';
export const isHalf = (dtype: DType): boolean => dtype.native === float16;
