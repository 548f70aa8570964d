// Python's operators: its own arithmetic between numbers, and a ufunc as soon as there is an array.

import { refuse } from '../../../compiler/errors.js';
import type { UfuncName } from '../../../compiler/ufuncs/table.js';
import { NDArray } from '../../array/ndarray.js';
import type { ArrayLike } from '../../array/types.js';
import { matmul } from '../../operations/matmul.js';
import { callUfunc } from '../../operations/ufuncs/call.js';
import { applySign, calculate, isReal, type Real } from './numbers.js';
import type { Complex } from './tree.js';
import { arrayOf, isComplex, operandBeside, Sequence, show, truthOf, type Value } from './values.js';

const BINARY: Readonly<Record<string, UfuncName>> = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '//': 'floor_divide',
  '%': 'remainder',
  '**': 'power',
  '&': 'bitwise_and',
  '|': 'bitwise_or',
  '^': 'bitwise_xor',
  '<<': 'left_shift',
  '>>': 'right_shift',
  '<': 'less',
  '<=': 'less_equal',
  '>': 'greater',
  '>=': 'greater_equal',
  '==': 'equal',
  '!=': 'not_equal',
};
const UNARY: typeof BINARY = { '-': 'negative', '+': 'positive', '~': 'invert' };

const isNumber = (value: Value): value is Real | Complex => isReal(value) || isComplex(value);

function onArrays(operator: string, name: string, values: readonly Value[]): NDArray {
  const hasArray = values.some((value) => value instanceof NDArray || Array.isArray(value));
  if (!hasArray && values.some((value) => value instanceof Sequence))
    refuse('TypeError', `${operator} does not join, repeat or compare lists here; make an array with array([…])`);
  const operands = values.map((value) => operandBeside(value, values)) as ArrayLike[];
  return operator === '@' ? matmul(operands[0], operands[1]) : callUfunc(name, operands);
}

export function applyUnary(sign: string, x: Value): Value {
  return (isNumber(x) ? applySign(sign, x) : undefined) ?? onArrays(sign, UNARY[sign], [x]);
}

function contains(container: Value, x: Value): boolean {
  if (container instanceof Sequence) return container.items.some((item) => truthOf(applyBinary('==', x, item)));
  if (container instanceof NDArray || Array.isArray(container))
    return arrayOf(applyBinary('==', container, x))
      .any()
      .item();
  return refuse('TypeError', `in looks into a list or an array, not ${show(container)}`);
}

const isLabel = (value: Value): boolean => value === null || typeof value === 'string';

export function applyBinary(operator: string, x: Value, y: Value): Value {
  if (operator === 'is' || operator === 'is not') return (x === y) === (operator === 'is');
  if (operator === 'in' || operator === 'not in') return contains(y, x) === (operator === 'in');
  const areLabels = isLabel(x) ? isLabel(y) || isNumber(y) : isNumber(x) && isLabel(y);
  if (areLabels && (operator === '==' || operator === '!=')) return (x === y) === (operator === '==');
  const number = isNumber(x) && isNumber(y) ? calculate(operator, x, y) : undefined;
  return number ?? onArrays(operator, BINARY[operator], [x, y]);
}
