// NumPy's abstract types, which stand for families of dtypes.

import { flexibleType } from '../../../compiler/types/composite.js';
import { DType } from '../../../compiler/types/dtype.js';
import type { NDArray } from '../ndarray.js';
import type { DTypeLike } from './names.js';
import { dtypeOf } from './spelling.js';

/** A family of dtypes, for `issubdtype`. */
export class DTypeFamily {
  /** @internal */
  constructor(
    readonly name: string,
    /** The `kind` of each member. */ readonly kinds: string,
  ) {}
}

/** Every dtype. */
export const generic = new DTypeFamily('generic', 'biufcSUVMmO');
/** Integers, floats, complex numbers and, as in NumPy, durations. */
export const number = new DTypeFamily('number', 'iufcm');
/** The signed and unsigned integers. */
export const integer = new DTypeFamily('integer', 'ium');
/** The signed integers. */
export const signedinteger = new DTypeFamily('signedinteger', 'im');
/** The unsigned integers. */
export const unsignedinteger = new DTypeFamily('unsignedinteger', 'u');
/** Floats and complex numbers. */
export const inexact = new DTypeFamily('inexact', 'fc');
/** The floats. */
export const floating = new DTypeFamily('floating', 'f');
/** The complex numbers. */
export const complexfloating = new DTypeFamily('complexfloating', 'c');
/** Text and bytes. */
export const character = new DTypeFamily('character', 'SU');
/** Text, bytes and records. */
export const flexible = new DTypeFamily('flexible', 'SUV');

/** Unicode text whose length is taken from the data. */
export const str_ = flexibleType('U', 0) as DType<'str'>;
/** Bytes whose length is taken from the data. */
export const bytes_ = flexibleType('S', 0) as DType<'bytes'>;

/** Whether `arg1` is `arg2`, but for byte order, length and unit, or is in that family. */
export function issubdtype(
  arg1: DTypeLike | DTypeFamily,
  arg2: DTypeLike | DTypeFamily | ((...args: never[]) => NDArray<'datetime64' | 'timedelta64'>),
): boolean {
  const [member, family] = [arg1, arg2].map((each) => (each instanceof DTypeFamily ? each : dtypeOf(each)));
  if (family instanceof DTypeFamily)
    return [...(member instanceof DTypeFamily ? member.kinds : member.kind)].every((kind) =>
      family.kinds.includes(kind),
    );
  return member instanceof DType && member.char === family.char;
}
