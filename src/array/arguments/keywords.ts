import { refuse } from '../../../compiler/errors.js';
import { describe, isPlainObject } from './describe.js';

/** Reads a function's optional arguments, given by position or in a last plain object, into one object. */
export interface Signature<Options, Positional> {
  (name: string, rest: readonly unknown[]): Options;
  /** Only for its type. */
  readonly positional?: Positional;
}

type Prefixes<Options, Positional> =
  | [options?: Options]
  | (Positional extends readonly [infer Key extends keyof Options, ...infer Others]
      ? [Options[Key], ...Prefixes<Options, Others>]
      : never);

/** The optional arguments of a signature: some by position, then the others as keywords. */
export type Rest<S> = S extends Signature<infer Options, infer Positional> ? Prefixes<Options, Positional> : never;

const NONE = Object.freeze({});

/** Declares which options may come by position, in NumPy's order, and which only by name. */
export function signature<Options extends object>() {
  return <const Positional extends readonly (keyof Options & string)[]>(
    positional: Positional,
    named: readonly (keyof Options & string)[] = [],
  ): Signature<Options, Positional> =>
    (name, rest) =>
      (rest.length === 0 ? NONE : read(name, rest, positional, named)) as Options;
}

/** NumPy takes the order of memory in either case. A sort's `order` names fields. */
const respelt = (key: string, value: unknown, isSort: boolean): unknown =>
  key === 'order' && !isSort && typeof value === 'string' && /^[cfak]$/.test(value) ? value.toUpperCase() : value;

/** Whether `keywords` can stand for the options as they are. */
function areKnown(keywords: Record<string, unknown>, positional: readonly string[], named: readonly string[]): boolean {
  for (const key in keywords)
    if (keywords[key] === undefined || key === 'order' || !(positional.includes(key) || named.includes(key)))
      return false;
  return true;
}

/** Keywords that NumPy takes in many places, with the values at which they ask for nothing. */
const IDLE = new Map<string, readonly unknown[]>([
  ['device', ['cpu', null]],
  ['like', [null]],
  ['subok', [true, false]],
]);

/** An object of keywords, as opposed to a complex number. */
export const areKeywords = (value: unknown): value is Record<string, unknown> =>
  isPlainObject(value) && !('re' in value && 'im' in value);

/** Keywords that name a required argument, in its place. */
export type Naming<Name extends string> = { readonly [Key in Name]: unknown } & { readonly [key: string]: unknown };

export const namesArgument = <Name extends string>(value: unknown, name: Name): value is Naming<Name> =>
  typeof value === 'object' && isPlainObject(value) && Object.hasOwn(value, name);

/** Calls `fn` again, with the arguments `required` taken out of `keywords` and put after `given`. */
export function byPosition(
  fn: (...args: never[]) => unknown,
  given: readonly unknown[],
  keywords: object,
  ...required: string[]
): never {
  const others = Object.entries(keywords).filter(([key]) => !required.includes(key));
  const values = required.map((key) =>
    key in keywords ? Reflect.get(keywords, key) : refuse('TypeError', `the argument ${key} is missing`),
  );
  return Reflect.apply(fn, undefined, [
    ...given,
    ...values,
    ...(others.length > 0 ? [Object.fromEntries(others)] : []),
  ]) as never;
}

function read(name: string, rest: readonly unknown[], positional: readonly string[], named: readonly string[]): object {
  const last = rest[rest.length - 1];
  const keywords = areKeywords(last) ? last : undefined;
  if (keywords && rest.length === 1 && areKnown(keywords, positional, named)) return keywords;
  const options: Record<string, unknown> = {};
  for (let at = 0; at < rest.length - (keywords ? 1 : 0); at++) {
    if (rest[at] === undefined) continue;
    if (at >= positional.length) {
      refuse(
        'TypeError',
        `${name} got an argument too many, ${describe(rest[at])}; its optional ones by position are: ${positional.join(', ') || 'none'}`,
      );
    }
    options[positional[at]] = respelt(positional[at], rest[at], positional.includes('kind'));
  }
  for (const key in keywords) {
    if (!Object.hasOwn(keywords, key)) continue;
    if (!positional.includes(key) && !named.includes(key)) {
      if (IDLE.get(key)?.includes(keywords[key])) continue;
      refuse(
        'TypeError',
        `${name} has no keyword ${describe(key)}; it takes: ${[...positional, ...named].join(', ') || 'none'}`,
      );
    }
    if (keywords?.[key] === undefined) continue;
    if (options[key] !== undefined)
      refuse('TypeError', `${name} got ${key} both by position and as a keyword; give it once`);
    options[key] = respelt(key, keywords[key], positional.includes('kind'));
  }
  return options;
}

/** `value`, if it is one of `choices`. */
export function oneOf<const Choice>(what: string, value: unknown, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  return refuse('ValueError', `${what} must be one of ${choices.map(describe).join(', ')}, not ${describe(value)}`);
}

/** For a function that has no optional arguments, and so refuses any. */
export const NO_OPTIONS = signature<Record<never, never>>()([]);
