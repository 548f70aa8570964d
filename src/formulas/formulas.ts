import { refuse } from '../../compiler/errors.js';
import { Budget, budget } from '../../runtime/budget.js';
import { charge } from '../../runtime/evaluate/evaluate.js';
import { textEncoder } from '../../runtime/platform.js';
import { BoundedCache } from '../../runtime/run/cache.js';
import { describe } from '../array/arguments/describe.js';
import { numberOf } from '../array/arguments/integers.js';
import { signature } from '../array/arguments/keywords.js';
import { currentOf, selectionIn } from '../array/core.js';
import type { NDArray } from '../array/ndarray.js';
import { interpret } from './python/interpret.js';
import { parse } from './python/parse.js';
import type { Tree } from './python/tree.js';

const MAX_BYTES = 100 * 1024;
const MAX_CACHED_LENGTH = 1000;
/** What a formula may ask for. One that asks for more is refused before that work runs. */
export interface FormulaLimits {
  /** Element steps: each operation counts once for each element. 10^13 by default. */
  max_work?: number;
  /** Bytes of results and temporaries, all added up. By default only the machine limits them. */
  max_bytes?: number;
}

const LIMITS = signature<FormulaLimits>()([], ['max_work', 'max_bytes']);

function limitOf(name: string, value: unknown): number {
  const limit = numberOf(name, value);
  return limit >= 0 ? limit : refuse('ValueError', `${name} must be 0 or more, not ${limit}`);
}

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
export function evaluate(text: string, names: object = {}, limits?: FormulaLimits): NDArray {
  const { max_work = 1e13, max_bytes = Infinity } = LIMITS('evaluate', [limits]);
  if (typeof text !== 'string') refuse('TypeError', `evaluate takes a formula as text, not ${describe(text)}`);
  if (typeof names !== 'object' || names === null || Symbol.iterator in names)
    refuse('TypeError', `evaluate takes its names in an object such as { x, y }, not ${describe(names)}`);
  const tree = treeOf(text);
  const allowed = new Budget(limitOf('max_work', max_work), limitOf('max_bytes', max_bytes));
  const result = budget.within(allowed, () => interpret(tree, names, []));
  const masked = selectionIn(result);
  charge(allowed, masked ? masked.chosen() : currentOf(result));
  // Reading a broadcast view makes all its elements.
  if (!masked && result.size > currentOf(result).size) {
    allowed.spend(result.size);
    allowed.reserve(result.nbytes);
  }
  return result;
}

function treeOf(text: string): Tree {
  if (text.length <= MAX_CACHED_LENGTH) return texts.get(text) ?? texts.set(text, parse([text]));
  if (text.length > MAX_BYTES || textEncoder().encode(text).length > MAX_BYTES)
    refuse('ValueError', `a formula has at most 100 KB, but this has ${text.length} characters; pass data by name`);
  return parse([text]);
}
