// Object arrays hold any JavaScript values, so whatever looks at one runs element by element, and at once.

import { refuse } from '../../compiler/errors.js';
import { bool, type DType, float64, object_, uint32 } from '../../compiler/types/dtype.js';
import { type Shape, sizeOf } from '../../compiler/types/shape.js';
import { ufunc } from '../../compiler/ufuncs/table.js';
import { borrowing, Lazy } from '../../runtime/graph/lazy.js';
import { describe, isDate } from '../array/arguments/describe.js';
import type { KindRules } from '../array/kinds.js';
import { convertNode } from '../array/nodes/cast.js';
import { broadcastNode, commonShape } from '../array/nodes/views.js';
import { toArray, unboxedNode } from '../array/values/convert.js';
import { encodeValues } from '../array/values/encode.js';
import { flatValues } from '../array/values/read.js';
import { keysOf } from '../operations/sorting/keys.js';
import { buildUfunc, COMPARISONS } from '../operations/ufuncs/build.js';
import type { Operand } from '../operations/ufuncs/operands.js';

/** Calls `fn` on the elements of `nodes`, which broadcast, and gives its results in C order. */
export function callOnValues<T>(
  nodes: readonly Lazy[],
  fn: (...values: unknown[]) => T,
): { results: T[]; shape: Shape } {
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
  if (isDate(a) && isDate(b)) return a.getTime() - b.getTime();
  if (isNumber(a) && isNumber(b)) return a < b ? -1 : a > b ? 1 : a <= b ? 0 : NaN;
  return refuse('TypeError', `${describe(a)} and ${describe(b)} have no order; cast the array with astype first`);
}

const areEqual = (a: unknown, b: unknown): boolean =>
  a === b || (((isNumber(a) && isNumber(b)) || (isDate(a) && isDate(b))) && compare(a, b) === 0);

/** Numbers in the order of the objects, equal where those are. */
function ranksOf(node: Lazy): Lazy {
  const values = flatValues(node);
  const order = (i: number, j: number): number =>
    Number(Number.isNaN(values[i])) - Number(Number.isNaN(values[j])) || compare(values[i], values[j]) || 0;
  const sorted = values.map((_, at) => at).sort(order);
  const ranks = new Array<number>(values.length);
  for (const [place, at] of sorted.entries())
    ranks[at] = place > 0 && order(sorted[place - 1], at) === 0 ? ranks[sorted[place - 1]] : place;
  return encodeValues(ranks, node.shape, uint32);
}

function objectUfunc(name: string, operands: readonly Operand[]): Lazy {
  const nodes = operands.map((operand) => (operand instanceof Lazy ? operand : toArray(operand).node()));
  if (name === 'equal' || name === 'not_equal')
    return mapValues(nodes, (a, b) => areEqual(a, b) === (name === 'equal'), bool);
  if (COMPARISONS.includes(name)) return buildUfunc(name, [mapValues(nodes, compare, float64), 0]);
  if (name === 'maximum' || name === 'minimum')
    return mapValues(nodes, (a, b) => (compare(a, b) * (name === 'maximum' ? 1 : -1) >= 0 ? a : b), object_);
  const result = buildUfunc(
    name,
    operands.map((operand) => (operand instanceof Lazy && operand.dtype.kind === 'O' ? unboxedNode(operand) : operand)),
  );
  return ufunc(name).result ? result : convertNode(result, object_);
}

export const OBJECTS: KindRules = { ufunc: objectUfunc, sortKeys: (a) => [keysOf(ranksOf(a.node()))] };
