import type { DTypeName } from '../../compiler/types/dtype.js';
import type { MaskedLike } from './creation.js';
import { maskedOperator } from './dispatch.js';
import type { MaskedUfuncOptions } from './elementwise.js';
import type { MaskedArray } from './masked-array.js';
import { MaskedPair } from './masked-array.js';

/** The operators of a masked array. A result is masked wherever an operand is. */
export abstract class MaskedOperators<out Name extends DTypeName> extends MaskedPair<Name> {
  /** `a + b` */
  add(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray {
    return maskedOperator('add', [this, b], options);
  }
  /** `a - b` */
  sub(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray {
    return maskedOperator('subtract', [this, b], options);
  }
  /** `a * b` */
  mul(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray {
    return maskedOperator('multiply', [this, b], options);
  }
  /** `a / b`, masked where `b` is zero or the result is not finite */
  div(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray {
    return maskedOperator('divide', [this, b], options);
  }
  /** `a // b`, masked where `b` is zero or the result is not finite */
  floordiv(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray {
    return maskedOperator('floor_divide', [this, b], options);
  }
  /** `a % b`, masked where `b` is zero */
  mod(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray {
    return maskedOperator('remainder', [this, b], options);
  }
  /** `a ** b`, masked where the result is not finite */
  pow(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray {
    return maskedOperator('power', [this, b], options);
  }
  /** `a += b` */
  iadd(b: MaskedLike): this {
    return this.update('add', b);
  }
  /** `a -= b` */
  isub(b: MaskedLike): this {
    return this.update('subtract', b);
  }
  /** `a *= b` */
  imul(b: MaskedLike): this {
    return this.update('multiply', b);
  }
  /** `a /= b` */
  idiv(b: MaskedLike): this {
    return this.update('divide', b);
  }
  /** @internal */
  update(name: 'add' | 'subtract' | 'multiply' | 'divide', b: MaskedLike): this {
    maskedOperator(name, [this, b], { out: this as unknown as MaskedArray });
    return this;
  }
  /** `b - a` */
  rsub(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray {
    return maskedOperator('subtract', [b, this], options);
  }
  /** `b / a` */
  rdiv(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray {
    return maskedOperator('divide', [b, this], options);
  }
  /** `b ** a` */
  rpow(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray {
    return maskedOperator('power', [b, this], options);
  }
  /** `a == b` */
  eq(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray<'bool'> {
    return maskedOperator('equal', [this, b], options);
  }
  /** `a != b` */
  ne(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray<'bool'> {
    return maskedOperator('not_equal', [this, b], options);
  }
  /** `a < b` */
  lt(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray<'bool'> {
    return maskedOperator('less', [this, b], options);
  }
  /** `a <= b` */
  le(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray<'bool'> {
    return maskedOperator('less_equal', [this, b], options);
  }
  /** `a > b` */
  gt(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray<'bool'> {
    return maskedOperator('greater', [this, b], options);
  }
  /** `a >= b` */
  ge(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray<'bool'> {
    return maskedOperator('greater_equal', [this, b], options);
  }
  /** `a & b` */
  and(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray {
    return maskedOperator('bitwise_and', [this, b], options);
  }
  /** `a | b` */
  or(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray {
    return maskedOperator('bitwise_or', [this, b], options);
  }
  /** `a ^ b` */
  xor(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray {
    return maskedOperator('bitwise_xor', [this, b], options);
  }
  /** `a << b` */
  shl(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray {
    return maskedOperator('left_shift', [this, b], options);
  }
  /** `a >> b` */
  shr(b: MaskedLike, options?: MaskedUfuncOptions): MaskedArray {
    return maskedOperator('right_shift', [this, b], options);
  }
  /** `-a` */
  neg(options?: MaskedUfuncOptions): MaskedArray<Name> {
    return maskedOperator('negative', [this], options);
  }
  /** `~a` */
  not(options?: MaskedUfuncOptions): MaskedArray<Name> {
    return maskedOperator('invert', [this], options);
  }
}
