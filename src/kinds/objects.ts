// Object arrays hold any JavaScript values, so whatever looks at one runs element by element, and at once.

import { refuse } from '../../compiler/errors.js';
import { type Shape, sizeOf } from '../../compiler/graph/shape.js';
import { bool, type DType, float64, object_, uint32 } from '../../compiler/types/dtype.js';
import { ufunc } from '../../compiler/ufuncs/table.js';
import { borrowing, Lazy } from '../../runtime/graph/lazy.js';
import { describe } from '../arguments/describe.js';
import { countOf, MAX_DIMENSIONS } from '../arguments/integers.js';
import { fromNode, reshapeNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import type { ArrayLike } from '../array/types.js';
import { dataNode, toArray } from '../creation/convert.js';
import { buildUfunc } from '../elementwise/build.js';
import type { Operand } from '../elementwise/operands.js';
import { broadcastNode, commonShape } from '../shape/broadcast.js';
import { encodeValues } from '../values/encode.js';
import { isComplex } from '../values/numbers.js';
import { flatValues } from '../values/read.js';
import { convertNode } from './casts.js';
import { COMPARISONS } from './ufuncs.js';

/** Calls `fn` on the elements of `nodes`, which broadcast, and gives its results in C order. */
function callOnValues<T>(nodes: readonly Lazy[], fn: (...values: unknown[]) => T): { results: T[]; shape: Shape } {
  const shape = commonShape(nodes.map((node) => node.shape));
  const columns = borrowing(nodes, () =>
    nodes.map((node) => flatValues(sizeOf(node.shape) === 1 ? node : broadcastNode(node, shape))),
  );
  return {
    results: Array.from({ length: sizeOf(shape) }, (_, at) =>
      fn(...columns.map((values) => values[at % values.length])),
    ),
    shape,
  };
}

export function mapValues(nodes: readonly Lazy[], fn: (...values: unknown[]) => unknown, dtype: DType): Lazy {
  const { results, shape } = callOnValues(nodes, fn);
  return encodeValues(results, shape, dtype);
}

const isNumber = (value: unknown): value is number =>
  typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean';

/** Compares by code points, as the `U` dtype does. JavaScript's own order puts an emoji before some letters. */
function compareText(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

/** Below zero if `a` comes first, and NaN if either is. Numbers, strings and dates have an order among their own. */
function compare(a: unknown, b: unknown): number {
  if (typeof a === 'string' && typeof b === 'string') return compareText(a, b);
  if (a instanceof Date && b instanceof Date) return a.getTime() - b.getTime();
  if (isNumber(a) && isNumber(b)) return a < b ? -1 : a > b ? 1 : a <= b ? 0 : NaN;
  return refuse('TypeError', `${describe(a)} and ${describe(b)} have no order; cast the array with astype first`);
}

const areEqual = (a: unknown, b: unknown): boolean =>
  a === b || (((isNumber(a) && isNumber(b)) || (a instanceof Date && b instanceof Date)) && compare(a, b) === 0);

/** Numbers in the order of the objects, equal where those are. */
export function ranksOf(node: Lazy): Lazy {
  const values = flatValues(node);
  const order = (i: number, j: number): number =>
    Number(Number.isNaN(values[i])) - Number(Number.isNaN(values[j])) || compare(values[i], values[j]) || 0;
  const sorted = values.map((_, at) => at).sort(order);
  const ranks = new Array<number>(values.length);
  for (const [place, at] of sorted.entries())
    ranks[at] = place > 0 && order(sorted[place - 1], at) === 0 ? ranks[sorted[place - 1]] : place;
  return encodeValues(ranks, node.shape, uint32);
}

/** The objects in the dtype that `np.array` would give them. */
export function plainNode(node: Lazy): Lazy {
  const values = flatValues(node);
  if (values.some((value) => typeof value === 'object' && !(value instanceof Date) && !isComplex(value))) {
    refuse(
      'TypeError',
      'only objects that are numbers, strings or dates can be computed with; use np.frompyfunc for others',
    );
  }
  return reshapeNode(dataNode(values), node.shape);
}

export function objectUfunc(name: string, operands: readonly Operand[]): Lazy {
  const nodes = operands.map((operand) => (operand instanceof Lazy ? operand : toArray(operand).node()));
  if (name === 'equal' || name === 'not_equal')
    return mapValues(nodes, (a, b) => areEqual(a, b) === (name === 'equal'), bool);
  if (COMPARISONS.includes(name)) return buildUfunc(name, [mapValues(nodes, compare, float64), 0]);
  if (name === 'maximum' || name === 'minimum')
    return mapValues(nodes, (a, b) => (compare(a, b) * (name === 'maximum' ? 1 : -1) >= 0 ? a : b), object_);
  const result = buildUfunc(
    name,
    operands.map((operand) => (operand instanceof Lazy && operand.dtype.kind === 'O' ? plainNode(operand) : operand)),
  );
  return ufunc(name).result ? result : convertNode(result, object_);
}

/** A function of `nin` arrays that calls `func` on each set of elements, and gives `nout` object arrays. */
export function frompyfunc<Args extends unknown[]>(
  func: (...values: Args) => unknown,
  nin: number,
  nout: 1,
): (...arrays: ArrayLike[]) => NDArray<'object'>;
export function frompyfunc<Args extends unknown[]>(
  func: (...values: Args) => unknown,
  nin: number,
  nout: number,
): (...arrays: ArrayLike[]) => NDArray<'object'>[];
export function frompyfunc(
  func: (...values: unknown[]) => unknown,
  nin: number,
  nout: number,
): (...arrays: ArrayLike[]) => NDArray | NDArray[] {
  if (typeof func !== 'function') refuse('TypeError', `frompyfunc takes a function, not ${describe(func)}`);
  const [inputs, outputs] = [countOf('nin', nin), countOf('nout', nout)];
  if (outputs > MAX_DIMENSIONS)
    refuse('ValueError', `a function has at most ${MAX_DIMENSIONS} results, not ${outputs}`);
  return (...arrays) => {
    if (arrays.length !== inputs) refuse('TypeError', `this function takes ${inputs} arrays, not ${arrays.length}`);
    const { results, shape } = callOnValues(
      arrays.map((each) => dataNode(each)),
      func,
    );
    const arrayOf = (values: readonly unknown[]): NDArray => fromNode(encodeValues(values, shape, object_));
    if (outputs === 1) return arrayOf(results);
    const lists = results.map((each) =>
      Array.isArray(each) && each.length === outputs
        ? each
        : refuse('ValueError', `the function must return a list of ${outputs}, not ${describe(each)}`),
    );
    return Array.from({ length: outputs }, (_, at) => arrayOf(lists.map((list) => list[at])));
  };
}
