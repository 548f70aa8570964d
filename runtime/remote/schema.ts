// The few checks that a task's schema is made of. Each gives its value back, or refuses it and names where it lies.
import { refuse } from '../../compiler/errors.js';

export type Schema<T> = (value: unknown, path: string) => T;

export function malformed(path: string, expected: string): never {
  return refuse('ValueError', `this is not a task of this version of numfuse: at ${path}, expected ${expected}`);
}

const checking =
  <T>(expected: string, holds: (value: unknown) => boolean): Schema<T> =>
  (value, path) =>
    holds(value) ? (value as T) : malformed(path, expected);

export const TEXT = checking<string>('text', (value) => typeof value === 'string');
export const INTEGER = checking<number>('a whole number', Number.isSafeInteger);
export const COUNT = checking<number>('a count', (value) => Number.isSafeInteger(value) && (value as number) >= 0);

export const oneOfThese = <const T>(choices: readonly T[]): Schema<T> =>
  checking(`one of ${choices.join(', ')}`, (value) => choices.includes(value as T));
export const satisfying =
  <T>(schema: Schema<T>, holds: (value: T) => boolean): Schema<T> =>
  (value, path) =>
    holds(schema(value, path)) ? (value as T) : malformed(path, 'a known value');
export const textMatching = (pattern: RegExp): Schema<string> => satisfying(TEXT, (text) => pattern.test(text));
export const optional =
  <T>(schema: Schema<T>): Schema<T | undefined> =>
  (value, path) =>
    value === undefined ? undefined : schema(value, path);

export const listOf =
  <T>(item: Schema<T>, most: number): Schema<T[]> =>
  (value, path) =>
    Array.isArray(value) && value.length <= most
      ? value.map((each, at) => item(each, `${path}[${at}]`))
      : malformed(path, `a list of at most ${most}`);

/** Exactly these fields. */
export function objectOf<Fields extends Record<string, Schema<unknown>>>(
  fields: Fields,
): Schema<{ [Key in keyof Fields]: ReturnType<Fields[Key]> }> {
  return (value, path) => {
    if (typeof value !== 'object' || value === null || !Object.keys(value).every((key) => Object.hasOwn(fields, key)))
      malformed(path, `an object of ${Object.keys(fields).join(', ')}`);
    return Object.fromEntries(
      Object.entries(fields).map(([key, schema]) => [
        key,
        schema((value as Record<string, unknown>)[key], `${path}.${key}`),
      ]),
    ) as never;
  };
}
