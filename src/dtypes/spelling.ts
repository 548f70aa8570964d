import { refuse } from '../../compiler/errors.js';
import { DType, type DTypeName, float64, REALS } from '../../compiler/types/dtype.js';
import { describe } from '../arguments/describe.js';

/** Every spelling of each dtype, but for a leading byte-order mark. */
const SPELLINGS = {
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
} as const;

/** A dtype, or one of NumPy's spellings of it: `'float32'`, `'f4'`, `'>u2'`. */
export type DTypeLike = DType | (typeof SPELLINGS)[DTypeName][number] | (string & {});

type Spelt<Text> = { [Name in DTypeName]: Text extends (typeof SPELLINGS)[Name][number] ? Name : never }[DTypeName];
type Unmarked<Text> = Text extends `${'<' | '>' | '=' | '|'}${infer Rest}` ? Rest : Text;

/** The name of the dtype that `T` spells, as far as the type tells. */
export type NameOf<T> =
  T extends DType<infer Name> ? Name : [Spelt<Unmarked<T>>] extends [never] ? DTypeName : Spelt<Unmarked<T>>;

const BY_SPELLING = new Map<string, DType>(
  REALS.flatMap((each) => SPELLINGS[each.name].map((text) => [text, each] as const)),
);

export function dtypeOf(spec: unknown): DType {
  if (spec instanceof DType) return spec;
  const found = typeof spec === 'string' ? BY_SPELLING.get(spec.replace(/^[<>=|](?=.\d?$)/, '')) : undefined;
  if (!found)
    refuse('TypeError', `${describe(spec)} is not a dtype; use one of ${REALS.join(', ')}, or a code such as 'f4'`);
  return (spec as string).startsWith('>') ? found.newbyteorder('>') : found;
}

/** The dtype of an optional argument. */
export const optionalDType = (spec: unknown): DType | undefined =>
  spec === undefined || spec === null ? undefined : dtypeOf(spec);

/** The dtype that `spec` spells. `null` is float64. */
export function dtype<T extends DTypeLike = 'float64'>(spec: T | null): DType<NameOf<T>> {
  return (spec === null ? float64 : dtypeOf(spec)) as DType<never>;
}
