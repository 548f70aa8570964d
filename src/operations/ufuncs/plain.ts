// The commonest call: a ufunc on real arrays and numbers, without keywords. One lookup finds what `buildUfunc` would.

import type { OpOf } from '../../../compiler/graph/node.js';
import { type DType, REALS } from '../../../compiler/types/dtype.js';
import { resolveLoop } from '../../../compiler/ufuncs/resolve.js';
import { ufunc } from '../../../compiler/ufuncs/table.js';
import type { Lazy } from '../../../runtime/graph/lazy.js';
import { scalarNode, weakOf } from '../../array/arguments/scalars.js';
import { castNode } from '../../array/nodes/cast.js';
import { applied, ufuncOp } from '../../array/nodes/elementwise.js';
import { buildUfunc, isPlainIn } from './build.js';
import { type Operand, typeOf } from './operands.js';

interface Loop {
  readonly op: OpOf<'ufunc'>;
  readonly dtype: DType;
  readonly result: DType;
}

/** By name, and then by the ids of the operands' types. `null` where the ufunc has a builder of its own. */
const loops = new Map<string, (Loop | null | undefined)[]>();
/** Real dtypes in the machine's byte order are the first to be made. */
const TYPES = REALS.length + 2;

function idOf(operand: Lazy | number): number {
  if (typeof operand === 'number') return weakOf(operand) === 'integer' ? TYPES - 2 : TYPES - 1;
  return operand.dtype.id < TYPES - 2 ? operand.dtype.id : -1;
}

function findLoop(name: string, x: Operand, y: Operand): Loop | null {
  const dtype = resolveLoop(name, typeOf(x), typeOf(y));
  return isPlainIn(name, dtype, [x, y]) ? { op: ufuncOp(name), dtype, result: ufunc(name).result ?? dtype } : null;
}

const as = (operand: Lazy | number, dtype: DType): Lazy =>
  typeof operand === 'number'
    ? scalarNode(operand, dtype)
    : operand.dtype === dtype
      ? operand
      : castNode(operand, dtype);

/** `buildUfunc` on `x`, and on `y` if there is one. */
export function buildQuickly(name: string, x: Lazy | number, y: Lazy | number | undefined): Lazy {
  const first = idOf(x);
  const last = y === undefined ? first : idOf(y);
  let known = loops.get(name);
  if (!known) {
    known = new Array(TYPES * TYPES).fill(undefined);
    loops.set(name, known);
  }
  let loop = first < 0 || last < 0 || name === 'ldexp' ? null : known[first * TYPES + last];
  if (loop === undefined) loop = known[first * TYPES + last] = findLoop(name, x, y ?? x);
  if (!loop) return buildUfunc(name, y === undefined ? [x] : [x, y]);
  const { dtype } = loop;
  return applied(loop.op, loop.result, y === undefined ? [as(x, dtype)] : [as(x, dtype), as(y, dtype)]);
}
