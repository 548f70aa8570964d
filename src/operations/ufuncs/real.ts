import type { DType } from '../../../compiler/types/dtype.js';
import { Lazy, SPECIMEN } from '../../../runtime/graph/lazy.js';
import { keepHiddenClass } from '../../../runtime/memory/collector.js';
import type { Bare } from '../../array/arguments/scalars.js';
import { castNode } from '../../array/nodes/cast.js';
import { ufuncNode } from '../../array/nodes/elementwise.js';
import { buildUfunc } from './build.js';
import { type Operand, operandAs } from './operands.js';
import { buildQuickly, PlainUfunc } from './plain.js';

export type RealLike = Real | Bare;

const [ADD, SUBTRACT, MULTIPLY] = ['add', 'subtract', 'multiply'].map(PlainUfunc.named);

/** A node of real numbers with NumPy's operators, so that the formulas of other dtypes read as arithmetic. */
export class Real {
  constructor(readonly node: Lazy) {}

  /** The ufunc `name` on this, and on `y` if it takes two. */
  call(name: string, y?: RealLike): Real {
    const other = y instanceof Real ? y.node : y;
    const isPlain = other === undefined || typeof other === 'number' || other instanceof Lazy;
    return new Real(isPlain ? buildQuickly(name, this.node, other) : buildUfunc(name, [this.node, other]));
  }
  add(y: RealLike): Real {
    return y instanceof Real ? new Real(ADD.binary(this.node, y.node)) : this.call('add', y);
  }
  sub(y: RealLike): Real {
    return y instanceof Real ? new Real(SUBTRACT.binary(this.node, y.node)) : this.call('subtract', y);
  }
  mul(y: RealLike): Real {
    return y instanceof Real ? new Real(MULTIPLY.binary(this.node, y.node)) : this.call('multiply', y);
  }
  div(y: RealLike): Real {
    return this.call('divide', y);
  }
  floordiv(y: RealLike): Real {
    return this.call('floor_divide', y);
  }
  neg(): Real {
    return this.call('negative');
  }
  abs(): Real {
    return this.call('absolute');
  }
  eq(y: RealLike): Real {
    return this.call('equal', y);
  }
  lt(y: RealLike): Real {
    return this.call('less', y);
  }
  gt(y: RealLike): Real {
    return this.call('greater', y);
  }
  and(y: Real): Real {
    return this.call('logical_and', y);
  }
  or(y: Real): Real {
    return this.call('logical_or', y);
  }
  not(): Real {
    return this.call('logical_not');
  }

  to(dtype: DType): Real {
    return new Real(castNode(this.node, dtype));
  }

  /** `value` where `condition` holds, else this. */
  except(condition: Real, value: RealLike): Real {
    const { native } = this.node.dtype;
    return new Real(ufuncNode('where', native, [condition.node, operandAs(operandIn(value), native), this.node]));
  }
}

const operandIn = (value: RealLike): Operand => (value instanceof Real ? value.node : value);

keepHiddenClass(new Real(SPECIMEN));
