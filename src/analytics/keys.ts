import { refuse } from '../../compiler/errors.js';
import { object_ } from '../../compiler/types/dtype.js';
import { showShape } from '../../compiler/types/shape.js';
import { isPlainObject } from '../array/arguments/describe.js';
import { NDArray } from '../array/ndarray.js';
import { MaskedArray } from '../ma/masked-array.js';
import { full, zeros } from '../operations/creation/filled.js';
import { columnsOf } from '../operations/grouping/numbering.js';
import { where } from '../operations/ufuncs/where.js';
import { from_columns } from '../records/columns.js';
import { asRecarray } from '../records/recarray.js';
import type { Gappy, Series } from './missing.js';
import { comparable, gappy, missingIn } from './missing.js';
import '../ma/methods.js';
/** A vector of any dtype. Several keys are records, or a list or an object of vectors. */
export type Keys = Series | readonly Series[] | Readonly<Record<string, Series>>;

export interface KeyVectors {
  readonly vectors: readonly Gappy[];
  /** Puts arrays for the vectors together as those were given. */
  readonly assemble: (parts: (NDArray | MaskedArray)[]) => unknown;
}

const isVector = (value: unknown): boolean =>
  value instanceof NDArray || value instanceof MaskedArray || Array.isArray(value) || ArrayBuffer.isView(value);

function recordsFrom(names: readonly string[], parts: readonly (NDArray | MaskedArray)[]): unknown {
  const columns = Object.fromEntries(names.map((name, at) => [name, parts[at]]));
  return parts.every((part) => part instanceof NDArray)
    ? asRecarray(from_columns(columns as Record<string, NDArray>))
    : columns;
}

export function keyVectors(name: string, keys: unknown): KeyVectors {
  const names = isPlainObject(keys) ? Object.keys(keys) : undefined;
  const several = names ? Object.values(keys as object) : Array.isArray(keys) && isVector(keys[0]) ? keys : undefined;
  const vectors = (several ?? [keys]).map(gappy);
  if (vectors.length === 0) refuse('ValueError', `${name} needs at least one key`);
  for (const { data } of vectors) {
    if (data.ndim !== 1)
      refuse(
        'ValueError',
        `the keys of ${name} are vectors, not shape ${showShape(data.shape)}; give columns as a list, or ravel`,
      );
    if (data !== vectors[0].data && data.length !== vectors[0].data.length)
      refuse(
        'ValueError',
        `the keys of ${name} must have one length, but have ${vectors[0].data.length} and ${data.length}`,
      );
  }
  const assemble: KeyVectors['assemble'] = (parts) => (names ? recordsFrom(names, parts) : several ? parts : parts[0]);
  return { vectors, assemble };
}

/** One entry for each field. */
export function keyFields({ data, mask }: Gappy): Gappy[] {
  const masks = mask && columnsOf(mask);
  return columnsOf(data).map((column, at) => ({ data: column, mask: masks?.[at] }));
}

/** Plain vectors in which all masked elements are equal, and come last. */
export const plainKeys = (key: Gappy): NDArray[] =>
  keyFields(key).flatMap(({ data, mask }) => {
    if (data.dtype.kind !== 'O') return mask ? [mask, where(mask, zeros([], data.dtype), data)] : [data];
    return [missingIn({ data, mask }) as NDArray, comparable(mask ? where(mask, full([], NaN, object_), data) : data)];
  });
