import { refuse } from '../../compiler/errors.js';
import { BoundedCache } from '../../runtime/run/cache.js';
import { describe } from '../array/arguments/describe.js';
import type { NDArray } from '../array/ndarray.js';
import { interpret } from './python/interpret.js';
import { parse } from './python/parse.js';
import type { Tree } from './python/tree.js';

const MAX_BYTES = 100 * 1024;
const MAX_CACHED_LENGTH = 1000;
const templates = new WeakMap<object, Tree>();
const texts = new BoundedCache<string, Tree>(256);

/** A formula in Python's array syntax, with values in place: ``np.expr`2*${a} + sin(${b})[1:]` ``. */
export function expr(template: TemplateStringsArray, ...values: unknown[]): NDArray {
  const parts: unknown = template?.raw;
  if (!Array.isArray(parts) || parts.length !== values.length + 1 || parts.some((part) => typeof part !== 'string'))
    refuse('TypeError', `expr is a template tag, but got ${describe(template)}; write np.expr\`…\` or use evaluate`);
  const tree = templates.get(template) ?? parse(parts);
  templates.set(template, tree);
  return interpret(tree, {}, values);
}

/**
 * A formula in Python's array syntax, from text that need not be trusted. It reaches the own properties of `names` and
 * NumPy's pure functions, and writes to nothing.
 */
export function evaluate(text: string, names: object = {}): NDArray {
  if (typeof text !== 'string') refuse('TypeError', `evaluate takes a formula as text, not ${describe(text)}`);
  if (typeof names !== 'object' || names === null || Symbol.iterator in names)
    refuse('TypeError', `evaluate takes its names in an object such as { x, y }, not ${describe(names)}`);
  if (text.length <= MAX_CACHED_LENGTH) return interpret(texts.get(text) ?? texts.set(text, parse([text])), names, []);
  if (text.length > MAX_BYTES || new TextEncoder().encode(text).length > MAX_BYTES)
    refuse('ValueError', `a formula has at most 100 KB, but this has ${text.length} characters; pass data by name`);
  return interpret(parse([text]), names, []);
}
