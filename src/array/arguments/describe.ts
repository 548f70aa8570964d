import { DType } from '../../../compiler/types/dtype.js';

const MAX_LENGTH = 60;

/** Marks the arrays of this copy of the package. */
export const THIS_COPY = Symbol('numfuse');

/** A short description of any value, for a message. It runs none of the value's own code. */
export function describe(value: unknown): string {
  if (typeof value === 'string')
    return JSON.stringify(value.length > MAX_LENGTH ? `${value.slice(0, MAX_LENGTH)}…` : value);
  if (typeof value === 'function') return value instanceof DType ? `the dtype ${value}` : 'a function';
  if (typeof value !== 'object' || value === null) return String(value).slice(0, MAX_LENGTH);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (Object.getPrototypeOf(value)?.constructor?.name === 'NDArray' && 'placed' in value && !(THIS_COPY in value))
    return 'an array from another copy of numfuse (see `npm ls numfuse`, or pass it through to_message and from_message)';
  return isPlainObject(value) ? 'an object' : `a ${Object.getPrototypeOf(value).constructor?.name ?? 'value'}`;
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Goes by the tag, so that shared buffers and those of another realm count too. */
export const isBuffer = (value: unknown): boolean => /ArrayBuffer\]$/.test(Object.prototype.toString.call(value));

const hasTag = (value: unknown, tag: string): boolean =>
  typeof value === 'object' && Object.prototype.toString.call(value) === `[object ${tag}]`;

// A test runner's sandbox has classes of its own, and gets these from Node's.
export const isDate = (value: unknown): value is Date => hasTag(value, 'Date');
export const isMap = (value: unknown): value is Map<unknown, unknown> => value instanceof Map || hasTag(value, 'Map');
export const isUrl = (value: unknown): value is URL => hasTag(value, 'URL');
