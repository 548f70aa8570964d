const MAX_LENGTH = 60;

/** A short description of any value, for a message. It runs none of the value's own code. */
export function describe(value: unknown): string {
  if (typeof value === 'string')
    return JSON.stringify(value.length > MAX_LENGTH ? `${value.slice(0, MAX_LENGTH)}…` : value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value).slice(0, MAX_LENGTH);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return isPlainObject(value) ? 'an object' : `a ${Object.getPrototypeOf(value).constructor?.name ?? 'value'}`;
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Goes by the tag, so that shared buffers and those of another realm count too. */
export const isBuffer = (value: unknown): boolean => /ArrayBuffer\]$/.test(Object.prototype.toString.call(value));
