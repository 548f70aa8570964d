// JavaScript's operators and numeric globals, each as it is on numbers and as ufuncs on doubles.

import type { NDArray } from '../../array/ndarray.js';
import { callUfunc } from '../../operations/ufuncs/call.js';
import * as ufuncs from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';
import {
  doublesOf,
  giveUp,
  isKnown,
  type Known,
  type Quantity,
  truthiness,
  typeOfQuantity,
  varying,
} from './quantity.js';

type OnArrays = (...operands: NDArray[]) => NDArray;
type Operation = readonly [onNumbers: (...operands: number[]) => Known, onArrays: OnArrays];

/** ToInt32. The subtraction is exact, and NaN casts to the least int64, whose low bits are zero. */
const int32sOf = (x: NDArray): NDArray =>
  x
    .sub(ufuncs.trunc(x.mul(2 ** -32)).mul(2 ** 32))
    .astype('int64')
    .astype('int32');
const uint32sOf = (x: NDArray): NDArray => int32sOf(x).astype('uint32');

/** Unlike C, JavaScript gives NaN for 1 and -1 to a power that is not finite. */
const raise: OnArrays = (x, y) => where(ufuncs.abs(x).eq(1).and(ufuncs.isfinite(y).not()), NaN, x.pow(y));

/** The ufunc takes the exponent 0.5 for a square root, which differs at -0 and -Infinity. */
const raiseToFinite = (x: NDArray, y: number): NDArray =>
  y === 0.5 ? where(x.eq(-Infinity), Infinity, ufuncs.sqrt(x).add(0)) : x.pow(y);

/** Halves go up. `floor(x + 0.5)` would round twice. */
function roundHalfUp(x: NDArray): NDArray {
  const below = ufuncs.floor(x);
  return ufuncs.copysign(below.add(x.sub(below).ge(0.5)), x);
}

const OPERATORS: Readonly<Record<string, Operation | undefined>> = {
  '+': [(x, y) => x + y, (x, y) => x.add(y)],
  '-': [(x, y) => x - y, (x, y) => x.sub(y)],
  '*': [(x, y) => x * y, (x, y) => x.mul(y)],
  '/': [(x, y) => x / y, (x, y) => x.div(y)],
  '%': [(x, y) => x % y, (x, y) => ufuncs.fmod(x, y)],
  '**': [(x, y) => x ** y, raise],
  '<': [(x, y) => x < y, (x, y) => x.lt(y)],
  '<=': [(x, y) => x <= y, (x, y) => x.le(y)],
  '>': [(x, y) => x > y, (x, y) => x.gt(y)],
  '>=': [(x, y) => x >= y, (x, y) => x.ge(y)],
  '==': [(x, y) => x === y, (x, y) => x.eq(y)],
  '!=': [(x, y) => x !== y, (x, y) => x.ne(y)],
  '&': [(x, y) => x & y, (x, y) => int32sOf(x).and(int32sOf(y))],
  '|': [(x, y) => x | y, (x, y) => int32sOf(x).or(int32sOf(y))],
  '^': [(x, y) => x ^ y, (x, y) => int32sOf(x).xor(int32sOf(y))],
  '<<': [(x, y) => x << y, (x, y) => int32sOf(x).shl(int32sOf(y).and(31))],
  '>>': [(x, y) => x >> y, (x, y) => int32sOf(x).shr(int32sOf(y).and(31))],
  '>>>': [(x, y) => x >>> y, (x, y) => uint32sOf(x).shr(uint32sOf(y).and(31))],
};

const SIGNS: typeof OPERATORS = {
  '+': [(x) => x, (x) => x],
  '-': [(x) => -x, (x) => x.neg()],
  '~': [(x) => ~x, (x) => int32sOf(x).not()],
};

/** The functions of `Math` that mean the same as a ufunc. Where they begin with `a`, it begins with `arc`. */
const AS_UFUNCS = [
  ...(['ceil', 'floor', 'trunc', 'sqrt', 'cbrt', 'exp', 'expm1', 'log', 'log1p', 'log2', 'log10'] as const),
  ...([
    'sin',
    'cos',
    'tan',
    'asin',
    'acos',
    'atan',
    'atan2',
    'sinh',
    'cosh',
    'tanh',
    'asinh',
    'acosh',
    'atanh',
  ] as const),
];

const GLOBALS = new Map<string, Operation>([
  ...AS_UFUNCS.map((name): [string, Operation] => [
    `Math.${name}`,
    [Math[name], (...operands) => callUfunc(name.replace(/^a/, 'arc'), operands)],
  ]),
  ['Math.abs', [Math.abs, (x) => ufuncs.abs(x)]],
  ['Math.round', [Math.round, roundHalfUp]],
  ['Math.sign', [Math.sign, (x) => ufuncs.copysign(ufuncs.sign(x), x)]],
  ['Math.fround', [Math.fround, (x) => x.astype('float32')]],
  ['Math.imul', [Math.imul, (x, y) => int32sOf(x).mul(int32sOf(y))]],
  ['Math.clz32', [Math.clz32, (x) => ufuncs.subtract(32, ufuncs.frexp(uint32sOf(x))[1])]],
  ['Number', [Number, (x) => x]],
  ['isNaN', [Number.isNaN, (x) => ufuncs.isnan(x)]],
  ['isFinite', [Number.isFinite, (x) => ufuncs.isfinite(x)]],
  ['Number.isNaN', [Number.isNaN, (x) => ufuncs.isnan(x)]],
  ['Number.isFinite', [Number.isFinite, (x) => ufuncs.isfinite(x)]],
  ['Number.isInteger', [Number.isInteger, (x) => x.sub(ufuncs.trunc(x)).eq(0)]],
]);

/** The ufuncs take either of two zeros, but in JavaScript -0 is the lesser. */
const lesser = (x: NDArray, y: NDArray): NDArray =>
  where(x.eq(y), where(ufuncs.signbit(x), x, y), ufuncs.minimum(x, y));
const greater = (x: NDArray, y: NDArray): NDArray =>
  where(x.eq(y), where(ufuncs.signbit(x), y, x), ufuncs.maximum(x, y));

/** These take any number of arguments. */
const FOLDS = new Map<string, Operation>([
  ['Math.min', [Math.min, (...operands) => operands.reduce(lesser)]],
  ['Math.max', [Math.max, (...operands) => operands.reduce(greater)]],
  ['Math.hypot', [Math.hypot, (first, ...rest) => rest.reduce((x, y) => ufuncs.hypot(x, y), ufuncs.abs(first))]],
]);

function perform(operation: Operation | undefined, operands: readonly Quantity[]): Quantity {
  const [onNumbers, onArrays] = operation ?? giveUp();
  return operands.every(isKnown) ? onNumbers(...operands.map(Number)) : varying(onArrays(...operands.map(doublesOf)));
}

export function unaryOperation(operator: string, x: Quantity): Quantity {
  if (operator !== '!') return perform(SIGNS[operator], [x]);
  const truth = truthiness(x);
  return isKnown(truth) ? !truth : varying(truth.data.not());
}

export function binaryOperation(operator: string, x: Quantity, y: Quantity): Quantity {
  if (operator === '===' || operator === '!==') {
    const types = [x, y].map(typeOfQuantity);
    if (types.includes('mixed')) giveUp();
    return types[0] === types[1] ? binaryOperation(operator.slice(0, 2), x, y) : operator === '!==';
  }
  if (operator === '**' && !isKnown(x) && typeof y === 'number' && Number.isFinite(y))
    return varying(raiseToFinite(doublesOf(x), y));
  return perform(OPERATORS[operator], [x, y]);
}

/** A call of the global at `path`, such as `Math.sin`. */
export function callGlobal(path: string, args: readonly Quantity[]): Quantity {
  if (FOLDS.has(path)) return perform(FOLDS.get(path), args);
  if (path === 'Math.pow' && args.length === 2) return binaryOperation('**', args[0], args[1]);
  if (path === 'Boolean' && args.length === 1) return truthiness(args[0]);
  // The tests on `Number` do not convert a boolean.
  if (path.startsWith('Number.') && args.some((each) => typeOfQuantity(each) !== 'number')) giveUp();
  const operation = GLOBALS.get(path);
  return operation?.[0].length === args.length ? perform(operation, args) : giveUp();
}

/** The number at `path`, such as `NaN` or `Math.PI`. */
export function globalConstant(path: string): number {
  const [owner, key] = path.split('.');
  if (path === 'NaN' || path === 'Infinity') return Number(path);
  const value: unknown = key && (owner === 'Math' || owner === 'Number') && Reflect.get(globalThis[owner], key);
  return typeof value === 'number' ? value : giveUp();
}
