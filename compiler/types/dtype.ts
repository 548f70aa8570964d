import { refuse } from '../errors.js';
import { describeFields, showDType } from './description.js';
import type { ScalarType } from './scalar.js';
import { showTick, type Tick } from './ticks.js';

export type SignedName = 'int8' | 'int16' | 'int32' | 'int64';
export type UnsignedName = 'uint8' | 'uint16' | 'uint32' | 'uint64';
export type FloatName = 'float16' | 'float32' | 'float64';
/** The dtypes whose elements are read as numbers. */
export type NumberName = SignedName | UnsignedName | FloatName;
export type RealName = 'bool' | NumberName;
export type ComplexName = 'complex64' | 'complex128';
/** A record dtype, with the dtype of each field as far as it is known. That of a subarray is in a list. */
export interface Records<out Fields = object> {
  readonly fields: Fields;
}
/** What the type checker knows of a dtype: NumPy's name without a length or unit, or the fields of a record. */
export type DTypeName =
  RealName | ComplexName | 'bytes' | 'str' | 'void' | 'datetime64' | 'timedelta64' | 'object' | Records;
export type Kind = 'b' | 'i' | 'u' | 'f' | 'c' | 'S' | 'U' | 'V' | 'M' | 'm' | 'O';
export type ByteOrder = 'S' | '<' | '>' | '=' | '|';

export interface Field {
  readonly name: string;
  readonly dtype: DType;
  readonly offset: number;
  /** A second name. */
  readonly title?: string;
}

/** A field as `descr` lists it: its name or `[title, name]`, its type or its own fields, and the shape of a subarray. */
export type Description = [name: string | [string, string], type: string | Description[], shape?: number[]];

/** What a dtype that is not a real number is made of. */
export interface Makeup {
  /** Kernels see an element as a row of these. */
  readonly word: DType;
  readonly tick?: Tick;
  readonly fields?: readonly Field[];
  /** Whether the fields are padded as a C compiler would. */
  readonly aligned?: boolean;
  readonly subarray?: readonly [base: DType, shape: readonly number[]];
  /** For a dtype whose parts each have a byte order of their own. */
  readonly reordered?: (order: ByteOrder) => DType;
}

let count = 0;
declare const NAME: unique symbol;

/** @internal What calling a dtype does. The layer that knows arrays adds this method. */
export const CONVERT = Symbol('convert');

/** Makes each instance of a subclass a function of that name. */
class Callable {
  /** @internal */
  constructor(name: string) {
    const self = { [name]: (value: unknown): unknown => Reflect.get(self, CONVERT).call(self, value) }[name];
    // biome-ignore lint/correctness/noConstructorReturn: only a function can be called
    return Object.setPrototypeOf(self, new.target.prototype);
  }
}
Object.setPrototypeOf(Callable.prototype, Function.prototype);

/** The type of an array's elements. There is one object per dtype, so `===` compares them. */
export class DType<out Name extends DTypeName = DTypeName> extends Callable {
  declare readonly [NAME]?: Name;
  /** NumPy's name, as in `'float64'`. */
  declare readonly name: string;
  /** `'='` for the machine's order, `'>'` for big-endian, `'|'` where order does not apply. */
  readonly byteorder: '=' | '>' | '|';
  /** Byte order, kind and size, as in `'<f8'`. */
  readonly str: string;
  /** Whether the elements refer to JavaScript values, in any field. */
  readonly hasobject: boolean;
  /** @internal A small number for tables and cache keys. */
  readonly id: number = count++;
  /** @internal The real dtype that kernels see: this one, or that of which an element is a row. */
  readonly word: DType;
  /** @internal What kernels compute the words in. */
  readonly scalar: ScalarType;
  /** @internal This dtype in the machine's byte order. A record is its own. */
  readonly native: DType<Name>;
  #swapped: DType<Name> | undefined;

  /** @internal */
  constructor(
    name: string,
    /** NumPy's letter: `b` bool, `i` `u` integer, `f` float, `c` complex, `S` `U` text, `M` `m` time, `V` record or raw, `O` object. */
    readonly kind: Kind,
    /** Bytes per element. */
    readonly itemsize: number,
    /** NumPy's one-letter code, as in `'d'`. */
    readonly char: string,
    /** @internal Unset for real numbers and bools. */
    readonly makeup?: Makeup,
    native?: DType<Name>,
  ) {
    super(name);
    const hasOrder = makeup ? !'SVO'.includes(kind) : itemsize > 1;
    const size = kind === 'O' ? '' : kind === 'U' ? itemsize / 4 : itemsize;
    this.native = native ?? this;
    this.#swapped = hasOrder ? native : this;
    this.byteorder = !hasOrder ? '|' : native ? '>' : '=';
    this.str = `${this.byteorder === '=' ? '<' : this.byteorder}${kind}${size}${showTick(makeup?.tick)}`;
    this.word = !makeup ? this : native ? makeup.word.newbyteorder() : makeup.word;
    this.scalar =
      makeup?.word.scalar ??
      (kind === 'b' ? 'bool' : name === 'float16' ? 'f32' : (`${kind}${itemsize * 8}` as ScalarType));
    this.hasobject = kind === 'O' || partsOf(this).some(({ hasobject }) => hasobject);
  }

  /** Whether the bytes are in the machine's order, in every field. */
  get isnative(): boolean {
    return this.native === this && (!this.makeup || partsOf(this).every(({ isnative }) => isnative));
  }

  /** The names of a record's fields, or `null`. */
  get names(): string[] | null {
    return this.makeup?.fields?.map(({ name }) => name) ?? null;
  }

  /** For each name and title of a record's fields, `[dtype, offset]` and any title; `null` for other dtypes. */
  get fields(): Record<string, [dtype: DType, offset: number, title?: string]> | null {
    const entries = this.makeup?.fields?.flatMap(({ name, dtype, offset, title }) =>
      title === undefined ? [[name, [dtype, offset]]] : [name, title].map((key) => [key, [dtype, offset, title]]),
    );
    return entries ? Object.setPrototypeOf(Object.fromEntries(entries), null) : null;
  }

  /** The fields as a list, with an unnamed one for each gap, as a `.npy` header has them. */
  get descr(): Description[] {
    return describeFields(this);
  }

  /** The dtype of a subarray's elements; for any other dtype, itself. */
  get base(): DType {
    return this.makeup?.subarray?.[0] ?? this;
  }

  /** The shape of a subarray; for any other dtype, `[]`. */
  get shape(): number[] {
    return this.makeup?.subarray?.[1].slice() ?? [];
  }

  /** `[base, shape]` for a subarray, or `null`. */
  get subdtype(): [DType, number[]] | null {
    return this.makeup?.subarray ? [this.base, this.shape] : null;
  }

  /** The multiple of bytes at which a C compiler would place this. */
  get alignment(): number {
    if (this.kind !== 'V') return this.kind === 'O' ? 8 : this.word.itemsize;
    return this.makeup?.subarray || this.isalignedstruct
      ? partsOf(this).reduce((most, { alignment }) => Math.max(most, alignment), 1)
      : 1;
  }

  /** Whether this record was made with `align`. */
  get isalignedstruct(): boolean {
    return this.makeup?.aligned ?? false;
  }

  /** This dtype with its bytes swapped (`'S'`), big-endian (`'>'`), little-endian (`'<'`, `'='`) or as it is (`'|'`). */
  newbyteorder(order: ByteOrder = 'S'): DType<Name> {
    if (!['S', '<', '>', '=', '|'].includes(order))
      refuse('ValueError', "a byte order is one of 'S', '<', '>', '=' and '|'");
    if (this.makeup?.reordered) return this.makeup.reordered(order) as DType<Name>;
    if (order === '|' || (order !== 'S' && (order === '>') !== this.isnative)) return this;
    this.#swapped ??= new DType(this.name, this.kind, this.itemsize, this.char, this.makeup, this);
    return this.#swapped;
  }

  /** As Python's `str`: `float64`, `>i4`, `<U8`, `[('x', '<f8')]`. */
  override toString(): string {
    return showDType(this);
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.kind === 'V' && partsOf(this).length > 0 ? `dtype(${this})` : `dtype('${this}')`;
  }
}

const partsOf = ({ makeup }: DType): readonly DType[] =>
  makeup?.fields?.map(({ dtype }) => dtype) ?? (makeup?.subarray ? [makeup.subarray[0]] : []);

/** `true` or `false`, in one byte. */
export const bool = new DType<'bool'>('bool', 'b', 1, '?');
/** Signed 8-bit integers. */
export const int8 = new DType<'int8'>('int8', 'i', 1, 'b');
/** Unsigned 8-bit integers. */
export const uint8 = new DType<'uint8'>('uint8', 'u', 1, 'B');
/** Signed 16-bit integers. */
export const int16 = new DType<'int16'>('int16', 'i', 2, 'h');
/** Unsigned 16-bit integers. */
export const uint16 = new DType<'uint16'>('uint16', 'u', 2, 'H');
/** Signed 32-bit integers. */
export const int32 = new DType<'int32'>('int32', 'i', 4, 'i');
/** Unsigned 32-bit integers. */
export const uint32 = new DType<'uint32'>('uint32', 'u', 4, 'I');
/** Signed 64-bit integers, exact over their whole range. */
export const int64 = new DType<'int64'>('int64', 'i', 8, 'l');
/** Unsigned 64-bit integers, exact over their whole range. */
export const uint64 = new DType<'uint64'>('uint64', 'u', 8, 'L');
/** Half-precision floats. */
export const float16 = new DType<'float16'>('float16', 'f', 2, 'e');
/** Single-precision floats. */
export const float32 = new DType<'float32'>('float32', 'f', 4, 'f');
/** Double-precision floats: JavaScript's numbers. */
export const float64 = new DType<'float64'>('float64', 'f', 8, 'd');

/** Pairs of single-precision floats. */
export const complex64 = new DType<'complex64'>('complex64', 'c', 8, 'F', { word: float32 });
/** Pairs of double-precision floats, read and written as `{ re, im }`. */
export const complex128 = new DType<'complex128'>('complex128', 'c', 16, 'D', { word: float64 });
/** Any JavaScript values. */
export const object_ = new DType<'object'>('object', 'O', 8, 'O', { word: uint32 });

/** In the order in which NumPy tries a ufunc's loops. */
export const INTEGERS: readonly DType[] = [int8, uint8, int16, uint16, int32, uint32, int64, uint64];
export const FLOATS: readonly DType[] = [float16, float32, float64];
export const NUMBERS: readonly DType[] = [...INTEGERS, ...FLOATS];
export const REALS: readonly DType[] = [bool, ...NUMBERS];

export const isInteger = (dtype: DType): boolean => dtype.kind === 'i' || dtype.kind === 'u';
export const isHalf = (dtype: DType): boolean => dtype.native === float16;
export const isReal = (dtype: DType): boolean => dtype.makeup === undefined;
export const isText = ({ kind }: DType): boolean => kind === 'U' || kind === 'S';
export const isTime = ({ kind }: DType): boolean => kind === 'M' || kind === 'm';
export const fieldsOf = (dtype: DType): readonly Field[] | undefined => dtype.makeup?.fields;
/** @internal The words in an element: for text, its characters. */
export const widthOf = ({ itemsize, word }: DType): number => itemsize / word.itemsize;
