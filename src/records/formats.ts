// Record dtypes from separate lists of formats, names and titles.

import { refuse } from '../../compiler/errors.js';
import { type ByteOrder, type DType, type Field, fieldsOf } from '../../compiler/types/dtype.js';
import { describe } from '../array/arguments/describe.js';
import type { DTypeLike } from '../array/dtypes/names.js';
import { dtypeOf, optionalDType } from '../array/dtypes/spelling.js';

/** The keywords that spell a record dtype in `np.rec`. */
export interface FormatOptions {
  /** The whole dtype. With it, the other keywords here are not used. */
  dtype?: DTypeLike | null;
  /** The dtype of each field, as `'i4,f8'` or in a list. */
  formats?: string | readonly DTypeLike[] | null;
  /** As `'x,y'` or in a list. Fields without one are `f0`, `f1` and so on. */
  names?: string | readonly string[] | null;
  titles?: readonly (string | null)[] | null;
  /** Pads the fields as a C compiler would. */
  aligned?: boolean;
  byteorder?: ByteOrder | 'big' | 'little' | 'native' | 'swap' | null;
}

const ORDERS = { big: '>', little: '<', native: '=', swap: 'S' } as const;

/** One name, or a list of them, as a list. */
export function namesIn(what: string, value: unknown): string[] {
  const names: unknown[] = Array.isArray(value) ? Array.from(value) : [value];
  return names.map((name) =>
    typeof name === 'string' ? name : refuse('TypeError', `${what} takes strings, not ${describe(name)}`),
  );
}

/** Records with fields of `types`, named and laid out as the keywords say. */
export function namedType(types: readonly DType[], { names, titles, aligned, byteorder }: FormatOptions): DType {
  const given = namesIn('names', typeof names === 'string' ? names.split(',') : (names ?? []));
  if (titles && !Array.isArray(titles)) refuse('TypeError', `titles is a list, not ${describe(titles)}`);
  const dtype = dtypeOf({
    names: types.map((_, at) => given[at]?.trim() || `f${at}`),
    formats: types,
    titles: types.map((_, at) => titles?.[at]),
    aligned,
  });
  if (byteorder === undefined || byteorder === null) return dtype;
  return dtype.newbyteorder(
    Object.entries(ORDERS).find(([word]) => word === byteorder)?.[1] ?? (byteorder as ByteOrder),
  );
}

/** The dtype that the keywords spell, if they give the types of its fields. */
export function spelledType(options: FormatOptions): DType | undefined {
  const { dtype, formats, aligned } = options;
  if (formats === undefined || formats === null || (dtype ?? null) !== null) return optionalDType(dtype);
  if (Array.isArray(formats))
    return namedType(
      Array.from(formats, (each) => dtypeOf(each, aligned)),
      options,
    );
  const whole = dtypeOf(formats);
  return namedType(fieldsOf(whole)?.map((field) => field.dtype) ?? [whole], options);
}

export const requiredType = (name: string, options: FormatOptions): DType =>
  spelledType(options) ?? refuse('ValueError', `${name} cannot tell the fields here; pass dtype or formats`);

/** The fields of `dtype`, which must be that of records. */
export const fieldsFor = (name: string, dtype: DType): readonly Field[] =>
  fieldsOf(dtype) ?? refuse('ValueError', `${name} needs records, not ${dtype}`);
