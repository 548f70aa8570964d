// The commonest call: a ufunc on real arrays and numbers, without keywords. One lookup finds what `buildUfunc` would.

import type { OpOf } from '../../../compiler/graph/node.js';
import { type DType, float64, REALS } from '../../../compiler/types/dtype.js';
import { sameShape } from '../../../compiler/types/shape.js';
import { resolveLoop } from '../../../compiler/ufuncs/resolve.js';
import { ufunc } from '../../../compiler/ufuncs/table.js';
import { Lazy, numberNode } from '../../../runtime/graph/lazy.js';
import { scalarNode, weakOf } from '../../array/arguments/scalars.js';
import { castNode } from '../../array/nodes/cast.js';
import { applied, ufuncOp } from '../../array/nodes/elementwise.js';
import { buildUfunc, isPlainIn } from './build.js';
import { typeOf } from './operands.js';

interface Loop {
  readonly dtype: DType;
  readonly result: DType;
}

/** Real dtypes in the machine's byte order are the first to be made. After them come whole and other numbers. */
const REAL_TYPES = REALS.length;
const TYPES = REAL_TYPES + 3;

function idOf(operand: Lazy | number): number {
  if (typeof operand === 'number') return weakOf(operand) === 'integer' ? REAL_TYPES : REAL_TYPES + 1;
  const { id } = operand.dtype;
  return id < REAL_TYPES ? id : REAL_TYPES + 2;
}

function as(operand: Lazy | number, dtype: DType): Lazy {
  if (typeof operand === 'number') return dtype === float64 ? numberNode(operand, dtype) : scalarNode(operand, dtype);
  return operand.dtype === dtype ? operand : castNode(operand, dtype);
}

const known = new Map<string, PlainUfunc>();

/** A ufunc, with the loops that it has needed. */
export class PlainUfunc {
  private readonly op: OpOf<'ufunc'>;
  private readonly code = 4099 * (known.size + 1);
  /** By the ids of the operands' types. `null` where the ufunc has a builder of its own. */
  private loops: (Loop | null | undefined)[] = [];

  /** The dtype of the result for doubles, once it is known that they need no builder. */
  private ofDoubles: DType | undefined = undefined;

  private constructor(readonly name: string) {
    this.op = ufuncOp(name);
  }

  static named(name: string): PlainUfunc {
    let found = known.get(name);
    if (!found) {
      found = new PlainUfunc(name);
      known.set(name, found);
    }
    return found;
  }

  unary(x: Lazy | number): Lazy {
    const loop = this.loopFor(x, x);
    if (!loop) return buildUfunc(this.name, [x]);
    const a = as(x, loop.dtype);
    return a.shape.length > 0
      ? new Lazy(this.op, 'ufunc', this.code, loop.result, a.shape, a)
      : applied(this.op, loop.result, [a]);
  }

  binary(x: Lazy | number, y: Lazy | number): Lazy {
    const { ofDoubles } = this;
    // Most calls are on doubles, and need no lookup.
    if (ofDoubles !== undefined && typeof x !== 'number' && x.dtype === float64 && x.shape.length > 0) {
      if (typeof y === 'number')
        return new Lazy(this.op, 'ufunc', this.code, ofDoubles, x.shape, x, numberNode(y, float64));
      if (y.dtype === float64 && (y.shape.length === 0 || sameShape(x.shape, y.shape)))
        return new Lazy(this.op, 'ufunc', this.code, ofDoubles, x.shape, x, y);
    }
    return this.resolved(x, y);
  }

  private resolved(x: Lazy | number, y: Lazy | number): Lazy {
    const loop = this.loopFor(x, y);
    if (!loop) return buildUfunc(this.name, [x, y]);
    const a = as(x, loop.dtype);
    const b = as(y, loop.dtype);
    const like = a.shape.length < b.shape.length ? b : a;
    const other = like === a ? b : a;
    const isSimple = like.shape.length > 0 && (other.shape.length === 0 || sameShape(like.shape, other.shape));
    if (loop.dtype === float64) this.ofDoubles = loop.result;
    return isSimple
      ? new Lazy(this.op, 'ufunc', this.code, loop.result, like.shape, a, b)
      : applied(this.op, loop.result, [a, b]);
  }

  /** For operands of the result's dtype, of which `y` broadcasts to `x`. */
  alike(x: Lazy, y: Lazy): Lazy {
    return new Lazy(this.op, 'ufunc', this.code, x.dtype, x.shape, x, y);
  }

  private loopFor(x: Lazy | number, y: Lazy | number): Loop | null {
    const at = idOf(x) * TYPES + idOf(y);
    const loop = at < this.loops.length ? this.loops[at] : undefined;
    return loop === undefined ? this.findLoop(x, y, at) : loop;
  }

  private findLoop(x: Lazy | number, y: Lazy | number, at: number): Loop | null {
    const { name } = this;
    const isReal = idOf(x) < TYPES - 1 && idOf(y) < TYPES - 1 && name !== 'ldexp';
    const dtype = isReal && resolveLoop(name, typeOf(x), typeOf(y));
    if (this.loops.length === 0) this.loops = new Array(TYPES * TYPES).fill(undefined);
    this.loops[at] = dtype && isPlainIn(name, dtype, [x, y]) ? { dtype, result: ufunc(name).result ?? dtype } : null;
    return this.loops[at];
  }
}

/** `buildUfunc` on `x`, and on `y` if there is one. */
export function buildQuickly(name: string, x: Lazy | number, y?: Lazy | number): Lazy {
  const plain = PlainUfunc.named(name);
  return y === undefined ? plain.unary(x) : plain.binary(x, y);
}
