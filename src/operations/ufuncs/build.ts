// One ufunc call as nodes: NumPy's choice of loop, and the few ufuncs whose operands are not all of that dtype.

import { refuse } from '../../../compiler/errors.js';
import {
  bool,
  type DType,
  fieldsOf,
  float64,
  int32,
  int64,
  isInteger,
  isReal,
  uint64,
} from '../../../compiler/types/dtype.js';
import { type Casting, isStrong } from '../../../compiler/types/promotion.js';
import type { Scalar } from '../../../compiler/types/scalar.js';
import { loopFor, resolveLoop, showTypes } from '../../../compiler/ufuncs/resolve.js';
import { ufunc } from '../../../compiler/ufuncs/table.js';
import { borrowing, copyOf, Lazy } from '../../../runtime/graph/lazy.js';
import { scalarNode, tryFit } from '../../array/arguments/scalars.js';
import { checkCast, checkWeakCast } from '../../array/dtypes/casting.js';
import { rulesFor } from '../../array/kinds.js';
import { castNode } from '../../array/nodes/cast.js';
import { guarded, ufuncNode } from '../../array/nodes/elementwise.js';
import { type Operand, operandAs, typeOf } from './operands.js';

export const COMPARISONS: readonly string[] = ['equal', 'not_equal', 'less', 'less_equal', 'greater', 'greater_equal'];

type Builder = (name: string, operands: readonly Operand[], loop: DType) => Lazy;

const plainly: Builder = (name, operands, loop) => {
  const first = operandAs(operands[0], loop);
  return ufuncNode(
    name,
    ufunc(name).result ?? loop,
    operands.length === 1 ? [first] : [first, operandAs(operands[1], loop)],
  );
};

const isPlain = (operand: Operand): operand is Scalar => typeof operand !== 'object';

const isNode = (operand: Operand): operand is Lazy => operand instanceof Lazy;

const isComposite = (operand: Operand): boolean => operand instanceof Lazy && !isReal(operand.dtype);

/** Integers compare exactly, also where no dtype holds both. */
const comparison: Builder = (name, operands, loop) => {
  const types = operands.map(typeOf);
  const outside = operands.findIndex(
    (operand) => isPlain(operand) && isInteger(loop) && tryFit(operand, loop) === undefined,
  );
  if (outside >= 0 && operands[1 - outside] instanceof Lazy) {
    // Beyond the dtype's range, a number compares as an infinity does.
    return plainly(name, operands.with(outside, Math.sign(Number(operands[outside])) * Infinity), float64);
  }
  const signed = types.findIndex((type) => isStrong(type) && type.kind === 'i');
  if (loop !== float64 || signed < 0 || (types[1 - signed] as DType).native !== uint64)
    return plainly(name, operands, loop);
  const isNegative = plainly('less', [operands[signed], 0], int64);
  return ufuncNode('where', bool, [
    isNegative,
    plainly(name, [1, 1].with(signed, 0), int32),
    plainly(name, operands, uint64),
  ]);
};

/** The float powers that NumPy, too, computes by a cheaper ufunc. Any other exponent is an argument of the kernel. */
const POWERS = new Map([
  [2, 'square'],
  [0.5, 'sqrt'],
  [-1, 'reciprocal'],
  [1, 'positive'],
]);
/** Integers are raised to powers up to this by products. */
const MAX_MULTIPLIED = 4;

function bySquaring(base: Lazy, exponent: number, loop: DType): Lazy {
  if (exponent === 1) return ufuncNode('positive', loop, [base]);
  const square = ufuncNode('square', loop, [exponent < 4 ? base : bySquaring(base, exponent >> 1, loop)]);
  return exponent % 2 === 0 ? square : ufuncNode('multiply', loop, [square, base]);
}
const NEGATIVE_POWER = {
  error: 'ValueError',
  before: 'integers cannot be raised to the negative power ',
  after: '; cast the base to a float first',
} as const;

const power: Builder = (name, [base, exponent], loop) => {
  const raise = (by: Lazy): Lazy => ufuncNode(name, loop, [operandAs(base, loop), by]);
  if (exponent instanceof Lazy) {
    const by = operandAs(exponent, loop);
    return raise(
      exponent.dtype.kind === 'i' && loop.kind === 'i'
        ? guarded(by, plainly('greater_equal', [by, 0], loop), by, NEGATIVE_POWER)
        : by,
    );
  }
  if (loop.kind !== 'f' && exponent < 0) refuse('ValueError', NEGATIVE_POWER.before + exponent + NEGATIVE_POWER.after);
  const cheaper = loop.kind === 'f' && POWERS.get(Number(exponent));
  if (cheaper) return ufuncNode(cheaper, loop, [operandAs(base, loop)]);
  const isMultiplied = loop.kind !== 'f' && exponent >= 1 && exponent <= MAX_MULTIPLIED;
  return isMultiplied ? bySquaring(operandAs(base, loop), Number(exponent), loop) : raise(scalarNode(exponent, loop));
};

const ldexp: Builder = (name, [x, exponent], loop) => {
  const type = typeOf(exponent);
  if (type === 'float' || (isStrong(type) && (type.kind === 'f' || type.native === uint64))) {
    refuse('TypeError', `the exponent of ldexp must be a signed integer, not ${type}; cast it with astype('int64')`);
  }
  return ufuncNode(name, loop, [operandAs(x, loop), operandAs(exponent, int64)]);
};

const SPECIAL: ReadonlyMap<string, Builder> = new Map([
  ...COMPARISONS.map((name) => [name, comparison] as const),
  ['power', power],
  ['ldexp', ldexp],
]);

/** Whether the ufunc needs no more than its operands cast to `loop`, whatever their values. */
export function isPlainIn(name: string, loop: DType, operands: readonly Operand[]): boolean {
  if (SPECIAL.get(name) !== comparison) return !SPECIAL.has(name);
  return operands.every((operand) => operand instanceof Lazy)
    ? !operands.some(({ dtype }) => dtype === uint64)
    : loop.kind === 'f';
}

function checkOperands(name: string, operands: readonly Operand[], loop: DType, casting: Casting): void {
  for (const [at, type] of operands.map(typeOf).entries()) {
    if (isStrong(type)) checkCast(`operand ${at + 1} of ${name}`, type, loop, casting);
    else checkWeakCast(`operand ${at + 1} of ${name}`, type, loop, casting);
  }
}

/** The ufunc `name` on `operands`, computed in the dtype that gives `dtype`, if there is one. */
export function buildUfunc(name: string, operands: readonly Operand[], dtype?: DType, casting?: Casting): Lazy {
  const first = operands[0];
  const last = name === 'ldexp' ? first : operands[operands.length - 1];
  if (isComposite(first) || isComposite(operands[operands.length - 1]) || (dtype && !isReal(dtype)))
    return compositeUfunc(name, operands, dtype, casting ?? 'same_kind');
  const loop = (dtype && loopFor(name, dtype)) ?? resolveLoop(name, typeOf(first), typeOf(last));
  if ((dtype || casting) && loop !== bool)
    checkOperands(name, name === 'ldexp' ? [first] : operands, loop, casting ?? 'same_kind');
  return (SPECIAL.get(name) ?? plainly)(name, operands, loop);
}

/** The ufunc `name` where some operand, or the `dtype` to compute in, is not a real number. */
function compositeUfunc(name: string, operands: readonly Operand[], dtype: DType | undefined, casting: Casting): Lazy {
  const converts = dtype && (dtype.kind === 'c' || dtype.kind === 'O');
  for (const operand of converts ? operands : [])
    if (operand instanceof Lazy) checkCast(`an operand of ${name}`, operand.dtype, dtype as DType, casting);
  const given = converts ? operands.map((operand) => copyOf(operandAs(operand, dtype))) : operands;
  // A formula may give back one of its operands, or a part of one, which must not become a second array's own.
  const result = borrowing(given.filter(isNode), () => {
    const built = byKind(name, given);
    return built && (built.kind === 'pack' && !given.includes(built) ? built : copyOf(built));
  });
  if (!result)
    refuse('TypeError', `${name} is not defined for ${showTypes(operands.map(typeOf))}; cast with astype first`);
  if (dtype) checkCast(`the result of ${name}`, result.dtype, dtype, casting);
  return dtype ? castNode(result, dtype) : result;
}

const dtypeIn = (operand: Operand): DType => (isNode(operand) ? operand.dtype : float64);

function byKind(name: string, operands: readonly Operand[]): Lazy | undefined {
  const first = dtypeIn(operands[0]);
  const last = dtypeIn(operands[operands.length - 1]);
  if (!name.startsWith('logical_') || fieldsOf(first) || fieldsOf(last))
    return rulesFor(first, last).ufunc(name, operands);
  return buildUfunc(
    name,
    operands.map((operand) => operandAs(operand, bool)),
  );
}
