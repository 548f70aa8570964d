// The spellings of dtypes, and what the type checker makes of them.
import type { DType, DTypeName, Records } from '../../../compiler/types/dtype.js';

/** Every spelling of each dtype that has no length or unit, but for a leading byte-order mark. */
export const SPELLINGS = {
  bool: ['bool', 'bool_', '?', 'b1'],
  int8: ['int8', 'byte', 'b', 'i1'],
  uint8: ['uint8', 'ubyte', 'B', 'u1'],
  int16: ['int16', 'short', 'h', 'i2'],
  uint16: ['uint16', 'ushort', 'H', 'u2'],
  int32: ['int32', 'intc', 'i', 'i4'],
  uint32: ['uint32', 'uintc', 'I', 'u4'],
  int64: ['int64', 'int', 'int_', 'intp', 'long', 'longlong', 'l', 'q', 'p', 'n', 'i8'],
  uint64: ['uint64', 'uint', 'uintp', 'ulong', 'ulonglong', 'L', 'Q', 'P', 'N', 'u8'],
  float16: ['float16', 'half', 'e', 'f2'],
  float32: ['float32', 'single', 'f', 'f4'],
  float64: ['float64', 'float', 'double', 'd', 'f8'],
  complex64: ['complex64', 'csingle', 'F', 'c8'],
  complex128: ['complex128', 'complex', 'cdouble', 'D', 'c16'],
  object: ['object', 'object_', 'O', 'O8'],
} as const;

type Fixed = keyof typeof SPELLINGS;
type Extents = number | readonly number[];

/** A field as `[name, dtype]` or `[name, dtype, shape]`. The name may be `[title, name]`. */
export type FieldLike = readonly [name: string | readonly [string, string], dtype: DTypeSpec, shape?: Extents];

/** A dtype, or one of NumPy's spellings of it: `'float32'`, `'>u2'`, `'U8'`, `'M8[D]'`, `'i4,f8'`, `[['id', 'u8']]`. */
export type DTypeLike =
  | DType
  | (typeof SPELLINGS)[Fixed][number]
  | (string & {})
  | readonly FieldLike[]
  | readonly [base: DType | string, shape: Extents];

/** A record, column by column. */
export interface RecordSpec {
  readonly names: readonly string[];
  readonly formats: readonly DTypeSpec[];
  readonly offsets?: readonly number[];
  readonly titles?: readonly (string | null)[];
  readonly itemsize?: number;
  readonly aligned?: boolean;
}

/** What `np.dtype` takes: also a `RecordSpec`, or an object from names to dtypes. */
export type DTypeSpec = DTypeLike | RecordSpec | { readonly [name: string]: DTypeSpec };

type Spelt<Text> = { [Name in Fixed]: Text extends (typeof SPELLINGS)[Name][number] ? Name : never }[Fixed];
type Unmarked<Text> = Text extends `${'<' | '>' | '=' | '|'}${infer Rest}` ? Rest : Text;

type Sized<Text> = Text extends `${string},${string}`
  ? Records
  : Text extends `U${number | ''}` | 'str' | 'str_'
    ? 'str'
    : Text extends `S${number | ''}` | 'bytes' | 'bytes_'
      ? 'bytes'
      : Text extends `V${number | ''}` | 'void'
        ? 'void'
        : Text extends `M8${string}` | `datetime64${string}`
          ? 'datetime64'
          : Text extends `m8${string}` | `timedelta64${string}`
            ? 'timedelta64'
            : DTypeName;

type OfList<Fields extends readonly FieldLike[]> = number extends Fields['length']
  ? Records
  : Records<{
      [F in Fields[number] as F[0] extends readonly [string, string] ? F[0][1] : F[0] & string]: F extends readonly [
        unknown,
        unknown,
        Extents,
      ]
        ? [NameOf<F[1]>]
        : NameOf<F[1]>;
    }>;

type OfColumns<Names extends readonly string[], Formats> = number extends Names['length']
  ? Records
  : Records<{
      [At in keyof Names & keyof Formats & `${number}` as Names[At] & string]: NameOf<Formats[At]>;
    }>;

/** The name of the dtype that `T` spells, as far as the type tells. */
export type NameOf<T> = string extends T
  ? DTypeName
  : T extends DType<infer Name>
    ? Name
    : T extends string
      ? [Spelt<Unmarked<T>>] extends [never]
        ? Sized<Unmarked<T>>
        : Spelt<Unmarked<T>>
      : T extends readonly FieldLike[]
        ? OfList<T>
        : T extends readonly unknown[]
          ? DTypeName
          : T extends RecordSpec
            ? OfColumns<T['names'], T['formats']>
            : Records<{ -readonly [Name in keyof T]: NameOf<T[Name]> }>;
