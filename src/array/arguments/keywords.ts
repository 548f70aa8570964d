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

/** Whether `keywords` can stand for the options as they are. */
function areKnown(keywords: Record<string, unknown>, positional: readonly string[], named: readonly string[]): boolean {
  for (const key in keywords)
    if (keywords[key] === undefined || !(positional.includes(key) || named.includes(key))) return false;
  return true;
}

function read(name: string, rest: readonly unknown[], positional: readonly string[], named: readonly string[]): object {
  const last = rest[rest.length - 1];
  const keywords = isPlainObject(last) ? last : undefined;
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
    options[positional[at]] = rest[at];
  }
  for (const key in keywords) {
    if (!Object.hasOwn(keywords, key)) continue;
    if (!positional.includes(key) && !named.includes(key)) {
      refuse(
        'TypeError',
        `${name} has no keyword ${describe(key)}; it takes: ${[...positional, ...named].join(', ') || 'none'}`,
      );
    }
    if (keywords?.[key] === undefined) continue;
    if (options[key] !== undefined)
      refuse('TypeError', `${name} got ${key} both by position and as a keyword; give it once`);
    options[key] = keywords[key];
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
