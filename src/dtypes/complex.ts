// The ufuncs on complex numbers. Each is a formula over the real and imaginary parts, and fuses like any other.

import { complex128, type DType, float64 } from '../../compiler/types/dtype.js';
import { promote } from '../../compiler/types/promotion.js';
import { copyOf, Lazy } from '../../runtime/graph/lazy.js';
import { constantNode } from '../array/arguments/scalars.js';
import type { KindRules } from '../array/kinds.js';
import { byPart, complexNode, imag, type Pair, pairOf, real } from '../operations/complex.js';
import { reduce } from '../operations/reductions/reduce.js';
import { accumulate } from '../operations/reductions/scans.js';
import { keyColumns } from '../operations/sorting/keys.js';
import { type Operand, operandAs, typeOf } from '../operations/ufuncs/operands.js';
import { Real } from '../operations/ufuncs/real.js';
import * as math from './complex-math.js';

type Formula = (a: Pair, b: Pair) => Pair | Real;

const hasNaN = ({ re, im }: Pair): Real => re.call('isnan').or(im.call('isnan'));
const equal = (a: Pair, b: Pair): Real => a.re.eq(b.re).and(a.im.eq(b.im));
const eachPart =
  (name: string): Formula =>
  (a, b) =>
    b ? { re: a.re.call(name, b.re), im: a.im.call(name, b.im) } : { re: a.re.call(name), im: a.im.call(name) };

/** By the real parts, and then by the imaginary ones. */
const ordering =
  (strict: string, name: string) =>
  (a: Pair, b: Pair): Real =>
    a.re
      .call(strict, b.re)
      .and(a.im.call('isnan').or(b.im.call('isnan')).not())
      .or(a.re.eq(b.re).and(a.im.call(name, b.im)));

const extreme =
  (strict: string, skipsNaN: boolean): Formula =>
  (a, b) =>
    math.except(b, ordering(strict, `${strict}_equal`)(a, b).or(hasNaN(skipsNaN ? b : a)), a.re, a.im);

/** These round as the arithmetic of their own precision does. */
const ARITHMETIC: Readonly<Record<string, Formula>> = {
  ...Object.fromEntries(['add', 'subtract', 'negative', 'positive', 'rint'].map((name) => [name, eachPart(name)])),
  multiply: math.multiply,
  divide: math.divide,
  reciprocal: math.reciprocal,
  square: (z) => math.multiply(z, z),
  conjugate: ({ re, im }) => ({ re, im: im.neg() }),
  absolute: math.magnitude,
  sign: math.sign,
  isnan: hasNaN,
  isinf: ({ re, im }) => re.call('isinf').or(im.call('isinf')),
  isfinite: ({ re, im }) => re.call('isfinite').and(im.call('isfinite')),
  equal,
  not_equal: (a, b) => equal(a, b).not(),
  less: ordering('less', 'less'),
  less_equal: ordering('less', 'less_equal'),
  greater: ordering('greater', 'greater'),
  greater_equal: ordering('greater', 'greater_equal'),
  maximum: extreme('greater', false),
  minimum: extreme('less', false),
  fmax: extreme('greater', true),
  fmin: extreme('less', true),
};

/** These are computed in double precision, and rounded once. */
const FUNCTIONS: Readonly<Record<string, Formula>> = {
  sqrt: math.sqrt,
  exp: math.exp,
  expm1: math.expm1,
  log: math.log,
  log1p: math.log1p,
  power: math.power,
  float_power: math.power,
  exp2: (z) => math.exp(math.scaled(z, Math.LN2)),
  log2: (z) => math.scaled(math.log(z), Math.LOG2E),
  log10: (z) => math.scaled(math.log(z), Math.LOG10E),
  sin: math.sin,
  cos: math.cos,
  tan: math.tan,
  sinh: math.sinh,
  cosh: math.cosh,
  tanh: math.tanh,
  arcsin: math.arcsin,
  arccos: math.arccos,
  arctan: math.arctan,
  arcsinh: math.arcsinh,
  arccosh: math.arccosh,
  arctanh: math.arctanh,
};

/** Whole powers below this are products, as in NumPy, so that `1j ** 2` is exactly -1. */
const MAX_WHOLE_POWER = 100;

function formulaFor(name: string, exponent: Operand | undefined): Formula | undefined {
  if (name === 'power' && exponent === 0.5) return math.sqrt;
  if (
    name === 'power' &&
    typeof exponent === 'number' &&
    Number.isInteger(exponent) &&
    Math.abs(exponent) < MAX_WHOLE_POWER
  )
    return (z) => math.wholePower(z, exponent);
  return ARITHMETIC[name] ?? FUNCTIONS[name];
}

function pairIn(operand: Operand, dtype: DType, working: DType): Pair {
  if (working === float64 && operand instanceof Lazy && operand.dtype === complex128) return pairOf(operand);
  const { re, im } =
    operand instanceof Lazy && operand.dtype.kind === 'c'
      ? pairOf(operand)
      : { re: new Real(operandAs(operand, dtype.word)), im: new Real(constantNode(0, working)) };
  return { re: re.to(working), im: im.to(working) };
}

function complexUfunc(name: string, operands: readonly Operand[]): Lazy | undefined {
  const formula = formulaFor(name, operands[1]);
  if (!formula) return undefined;
  const isDouble = name === 'float_power' || operands.some((operand) => typeOf(operand) === complex128);
  const dtype = isDouble ? complex128 : promote(operands.map(typeOf));
  const working = name in FUNCTIONS ? float64 : dtype.word;
  const a = pairIn(operands[0], dtype, working);
  const result = formula(a, operands.length > 1 ? pairIn(operands[1], dtype, working) : (undefined as never));
  return result instanceof Real ? result.node : complexNode(result, dtype);
}

function convertComplex(node: Lazy, dtype: DType): Lazy {
  const { re, im } =
    node.dtype.kind === 'c' ? pairOf(node) : { re: new Real(node), im: new Real(constantNode(0, float64)) };
  if (dtype.kind === 'c') return complexNode({ re, im }, dtype);
  return copyOf(dtype.kind === 'b' ? re.or(im).node : re.node, dtype);
}

export const COMPLEX: KindRules = {
  ufunc: complexUfunc,
  cast: convertComplex,
  sortKeys(a) {
    const [re, im] = [real(a), imag(a)];
    return [re.ne(re).mul(2).add(im.ne(im)), re, im].flatMap(keyColumns);
  },
  reduce: (name, a, options) => (name === 'add' ? byPart(a, (part) => reduce(name, part, options)) : undefined),
  accumulate: (name, a, axis) => (name === 'add' ? byPart(a, (part) => accumulate(name, part, { axis })) : undefined),
};
