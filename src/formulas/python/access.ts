// What follows a value: `.name`, `[index]` and `(arguments)`.

import { refuse } from '../../../compiler/errors.js';
import { DType } from '../../../compiler/types/dtype.js';
import { describe } from '../../array/arguments/describe.js';
import { MAX_DIMENSIONS, positionIn } from '../../array/arguments/integers.js';
import { NDArray } from '../../array/ndarray.js';
import type { ArrayLike } from '../../array/types.js';
import { array } from '../../operations/creation/copies.js';
import { ELLIPSIS, type Index, Slice } from '../../operations/indexing/entries.js';
import { ATTRIBUTES, METHODS } from './allowed.js';
import { invoke } from './invoke.js';
import { admit, arrayOf, dataOf, isComplex, plainOf, Routine, resultOf, Sequence, show, type Value } from './values.js';

interface Records {
  readonly dtype: { readonly names: readonly string[] };
  field(names: string | readonly string[]): NDArray;
}

function asRecords(a: NDArray): Records | undefined {
  const records = a as unknown as Records;
  return Array.isArray(records.dtype.names) ? records : undefined;
}

function methodOf(a: NDArray, name: string): Routine | undefined {
  const method: unknown = METHODS.has(name) ? Reflect.get(a, name) : undefined;
  if (typeof method !== 'function') return undefined;
  return new Routine(name, (positional, keywords) => {
    const result = invoke(name, (args) => Reflect.apply(method, a, args), positional, keywords, a);
    // The item of a float array is a float, also when it is whole.
    return typeof result === 'bigint' && a.dtype.kind === 'f' ? Number(result) : result;
  });
}

function memberOf(a: NDArray, name: string): Value | undefined {
  if (ATTRIBUTES.has(name) && name in a) return resultOf(Reflect.get(a, name));
  const records = asRecords(a);
  return methodOf(a, name) ?? (records?.dtype.names.includes(name) ? records.field(name) : undefined);
}

export function attributeOf(value: Value, name: string): Value {
  let member: Value | undefined;
  if (value instanceof Routine) member = value.member?.(name);
  else if (value instanceof NDArray || Array.isArray(value)) member = memberOf(arrayOf(value), name);
  else if (isComplex(value)) member = name === 'real' ? value.re : name === 'imag' ? value.im : undefined;
  if (member !== undefined) return member;
  return refuse('AttributeError', `${show(value)} has no attribute ${describe(name)} that a formula may use`);
}

function refuseIndex(part: Value): never {
  return refuse(
    'IndexError',
    `cannot index with ${show(part)}; use integers, slices, ..., None, index arrays, masks or the fields of records`,
  );
}

/** Text is refused, which `at` would read as slices. */
function indexPart(part: Value): Index {
  if (typeof part === 'string' || typeof part === 'number') refuseIndex(part);
  return part === ELLIPSIS ? '...' : (plainOf(part) as Index);
}

function itemsAt({ kind, items }: Sequence, index: Value): Value {
  if (typeof index === 'bigint') return items[positionIn(Number(index), items.length, 0)];
  if (!(index instanceof Slice)) refuseIndex(index);
  const { start, step, count } = index.on(items.length);
  const chosen = Array.from({ length: count }, (_, at) => items[start + at * step]);
  return new Sequence(kind, chosen);
}

export function subscript(value: Value, index: Value): Value {
  if (value instanceof Sequence) return itemsAt(value, index);
  if (Array.isArray(value) && typeof index === 'bigint' && value[0] instanceof NDArray)
    return admit(value[positionIn(Number(index), value.length, 0)], 'an item of a list');
  if (!(value instanceof NDArray) && !Array.isArray(value))
    refuse('TypeError', `${show(value)} cannot be indexed; only arrays, lists and tuples can`);
  const a = arrayOf(value);
  const parts: readonly Value[] = index instanceof Sequence && index.kind === 'tuple' ? index.items : [index];
  const names = index instanceof Sequence && index.kind === 'list' ? index.items : index;
  const isName = (each: unknown): each is string => typeof each === 'string';
  const records = asRecords(a);
  if (records && (isName(names) || (Array.isArray(names) && names.length > 0 && names.every(isName))))
    return records.field(names);
  if (parts.length > 2 * MAX_DIMENSIONS) refuse('IndexError', `${parts.length} indices are too many for any array`);
  return a.at(...parts.map(indexPart));
}

export function callValue(callee: Value, positional: readonly Value[], keywords: ReadonlyMap<string, Value>): Value {
  if (callee instanceof Routine && callee.call) return callee.call(positional, keywords);
  if (!(callee instanceof DType)) refuse('TypeError', `${show(callee)} cannot be called; to multiply, write *`);
  if (positional.length !== 1 || keywords.size > 0) refuse('TypeError', `${callee.name} takes one value to convert`);
  return array(dataOf(positional[0]) as ArrayLike, callee);
}
