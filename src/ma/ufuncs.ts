// The ufuncs of `np.ma`. They take plain arrays too, and mask what is outside their domain.

import type { DTypeName } from '../../compiler/types/dtype.js';
import type { UfuncName } from '../../compiler/ufuncs/table.js';
import { UFUNC } from '../operations/ufuncs/call.js';
import type { MaskedLike } from './creation.js';
import { type MaskedUfuncOptions, maskedUfunc } from './elementwise.js';
import type { MaskedArray } from './masked-array.js';

type Options = [options?: MaskedUfuncOptions];

const ofOne =
  <Name extends DTypeName = DTypeName>(name: UfuncName) =>
  (x: MaskedLike, ...rest: Options): MaskedArray<Name> =>
    maskedUfunc(name, [x], UFUNC(name, rest), 'ma');

const ofTwo =
  <Name extends DTypeName = DTypeName>(name: UfuncName) =>
  (x1: MaskedLike, x2: MaskedLike, ...rest: Options): MaskedArray<Name> =>
    maskedUfunc(name, [x1, x2], UFUNC(name, rest), 'ma');

/** `np.absolute` for masked arrays. */
export const absolute = ofOne('absolute');
/** `np.arccos`, also masked outside -1..1. */
export const arccos = ofOne('arccos');
/** `np.arccosh`, also masked below 1. */
export const arccosh = ofOne('arccosh');
/** `np.arcsin`, also masked outside -1..1. */
export const arcsin = ofOne('arcsin');
/** `np.arcsinh` for masked arrays. */
export const arcsinh = ofOne('arcsinh');
/** `np.arctan` for masked arrays. */
export const arctan = ofOne('arctan');
/** `np.arctanh`, also masked unless between -1 and 1. */
export const arctanh = ofOne('arctanh');
/** `np.ceil` for masked arrays. */
export const ceil = ofOne('ceil');
/** `np.conjugate` for masked arrays. */
export const conjugate = ofOne('conjugate');
/** `np.cos` for masked arrays. */
export const cos = ofOne('cos');
/** `np.cosh` for masked arrays. */
export const cosh = ofOne('cosh');
/** `np.exp` for masked arrays. */
export const exp = ofOne('exp');
/** `np.fabs` for masked arrays. */
export const fabs = ofOne('fabs');
/** `np.floor` for masked arrays. */
export const floor = ofOne('floor');
/** `np.log`, also masked at and below zero. */
export const log = ofOne('log');
/** `np.log10`, also masked at and below zero. */
export const log10 = ofOne('log10');
/** `np.log2`, also masked at and below zero. */
export const log2 = ofOne('log2');
/** `np.logical_not` for masked arrays. */
export const logical_not = ofOne<'bool'>('logical_not');
/** `np.negative` for masked arrays. */
export const negative = ofOne('negative');
/** `np.sin` for masked arrays. */
export const sin = ofOne('sin');
/** `np.sinh` for masked arrays. */
export const sinh = ofOne('sinh');
/** `np.sqrt`, also masked below zero. */
export const sqrt = ofOne('sqrt');
/** `np.tan`, also masked where the result is not finite. */
export const tan = ofOne('tan');
/** `np.tanh` for masked arrays. */
export const tanh = ofOne('tanh');
/** `np.add` for masked arrays. */
export const add = ofTwo('add');
/** `np.arctan2` for masked arrays. */
export const arctan2 = ofTwo('arctan2');
/** `np.bitwise_and` for masked arrays. */
export const bitwise_and = ofTwo('bitwise_and');
/** `np.bitwise_or` for masked arrays. */
export const bitwise_or = ofTwo('bitwise_or');
/** `np.bitwise_xor` for masked arrays. */
export const bitwise_xor = ofTwo('bitwise_xor');
/** `np.divide`, also masked where the divisor is zero. */
export const divide = ofTwo('divide');
/** `np.equal` for masked arrays. */
export const equal = ofTwo<'bool'>('equal');
/** `np.floor_divide`, also masked where the divisor is zero. */
export const floor_divide = ofTwo('floor_divide');
/** `np.fmod`, also masked where the divisor is zero. */
export const fmod = ofTwo('fmod');
/** `np.greater` for masked arrays. */
export const greater = ofTwo<'bool'>('greater');
/** `np.greater_equal` for masked arrays. */
export const greater_equal = ofTwo<'bool'>('greater_equal');
/** `np.hypot` for masked arrays. */
export const hypot = ofTwo('hypot');
/** `np.left_shift` for masked arrays. */
export const left_shift = ofTwo('left_shift');
/** `np.less` for masked arrays. */
export const less = ofTwo<'bool'>('less');
/** `np.less_equal` for masked arrays. */
export const less_equal = ofTwo<'bool'>('less_equal');
/** `np.logical_and` for masked arrays. */
export const logical_and = ofTwo<'bool'>('logical_and');
/** `np.logical_or` for masked arrays. */
export const logical_or = ofTwo<'bool'>('logical_or');
/** `np.logical_xor` for masked arrays. */
export const logical_xor = ofTwo<'bool'>('logical_xor');
/** `np.maximum` for masked arrays. */
export const maximum = ofTwo('maximum');
/** `np.minimum` for masked arrays. */
export const minimum = ofTwo('minimum');
/** `np.multiply` for masked arrays. */
export const multiply = ofTwo('multiply');
/** `np.not_equal` for masked arrays. */
export const not_equal = ofTwo<'bool'>('not_equal');
/** `np.power`, also masked where the result is not finite. */
export const power = ofTwo('power');
/** `np.remainder`, also masked where the divisor is zero. */
export const remainder = ofTwo('remainder');
/** `np.right_shift` for masked arrays. */
export const right_shift = ofTwo('right_shift');
/** `np.subtract` for masked arrays. */
export const subtract = ofTwo('subtract');

export { absolute as abs, divide as true_divide, remainder as mod };
