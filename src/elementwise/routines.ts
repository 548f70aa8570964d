// Elementwise functions that are compositions of ufuncs.
import { refuse } from '../../compiler/errors.js';
import { bool, float64, isInteger, type NumberName } from '../../compiler/types/dtype.js';
import { promote } from '../../compiler/types/promotion.js';
import { axisOf, countOf, integerOf } from '../arguments/integers.js';
import { type Rest, signature } from '../arguments/keywords.js';
import { tryFit, weakOf } from '../arguments/scalars.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Of, Promoted } from '../array/types.js';
import { toArray } from '../creation/convert.js';
import { nonzero } from '../indexing/nonzero.js';
import { broadcast_to } from '../shape/broadcast.js';
import { join } from '../shape/concatenate.js';
import { callUfunc, type UfuncOptions } from './call.js';
import { into } from './deliver.js';
import { ufuncNode } from './nodes.js';
import { mapOperands, operandAs, typeOf } from './operands.js';

/** `x` where `condition` holds and `y` elsewhere. */
export function where<X extends ArrayLike, Y extends ArrayLike>(
  condition: ArrayLike,
  x: X,
  y: Y,
): NDArray<Promoted<X, Y>>;
/** The indices where `condition` holds, one array for each axis. */
export function where(condition: ArrayLike): NDArray<'int64'>[];
export function where(condition: ArrayLike, ...choices: ArrayLike[]): NDArray | NDArray[] {
  if (choices.length === 0) return nonzero(condition);
  if (choices.length !== 2)
    refuse('ValueError', `where takes both x and y or neither, but got ${choices.length} after the condition`);
  return mapOperands([condition, ...choices], ([mask, x, y]) => {
    const dtype = promote([typeOf(x), typeOf(y)]);
    return ufuncNode('where', dtype, [operandAs(mask, bool), operandAs(x, dtype), operandAs(y, dtype)]);
  });
}

/** The bounds of `clip`, under either of NumPy's names, and the keywords of a ufunc. */
export interface ClipOptions extends UfuncOptions {
  a_min?: ArrayLike | null;
  a_max?: ArrayLike | null;
  min?: ArrayLike | null;
  max?: ArrayLike | null;
}

export const CLIP = signature<ClipOptions>()(
  ['a_min', 'a_max', 'out'],
  ['min', 'max', 'where', 'dtype', 'casting', 'order'],
);

/** Limits the values to `min..max`. A bound of `null` is none. */
export function clip(a: ArrayLike, ...rest: Rest<typeof CLIP>): NDArray<NumberName> {
  const { a_min, a_max, min, max, ...options } = CLIP('clip', rest);
  if ((a_min !== undefined && min !== undefined) || (a_max !== undefined && max !== undefined)) {
    refuse('ValueError', 'clip got a bound twice; give either a_min and a_max, or min and max');
  }
  return scope(() => {
    const source: NDArray = toArray(a);
    // A whole number beyond the dtype's range on its own side limits nothing.
    const limits = (bound: unknown, side: number): boolean => {
      if (typeof bound !== 'number' && typeof bound !== 'bigint') return bound !== undefined && bound !== null;
      return !(
        isInteger(source.dtype) &&
        weakOf(bound) === 'integer' &&
        tryFit(bound, source.dtype) === undefined &&
        Number(bound) * side > 0
      );
    };
    const [low, high] = [a_min ?? min, a_max ?? max];
    const given = Object.keys(options).length > 0 ? options : undefined;
    if (!limits(high, 1)) return callUfunc('maximum', [source, limits(low, -1) ? low : source], given);
    return callUfunc('minimum', [limits(low, -1) ? callUfunc('maximum', [source, low]) : source, high], given);
  });
}

export const ROUND = signature<{ decimals?: number; out?: NDArray | null }>()(['decimals', 'out']);

/** Rounds to `decimals` places, halves to even. Negative places round to tens, hundreds and so on. */
export function round<A extends ArrayLike>(a: A, ...rest: Rest<typeof ROUND>): NDArray<Of<A>> {
  const { decimals = 0, out } = ROUND('round', rest);
  const places = integerOf('decimals', decimals);
  const factor = Number(`1e${Math.min(400, Math.abs(places))}`);
  const rint = (x: NDArray): NDArray => callUfunc('rint', [x]);
  return scope(() => {
    const source: NDArray = toArray(a);
    if (isInteger(source.dtype))
      return into(
        places >= 0 ? source.copy() : rint(source.astype(float64).div(factor)).mul(factor).astype(source.dtype),
        out,
      );
    if (places === 0) return into(rint(source), out, 'same_kind');
    if (source.dtype.kind === 'b')
      refuse('TypeError', 'bools cannot be rounded to decimals; cast them to a number first');
    return into(
      places > 0 ? rint(source.mul(factor)).div(factor) : rint(source.div(factor)).mul(factor),
      out,
      'same_kind',
    );
  });
}

/** Another name for `round`. */
export const around = round;

const DIFF = signature<{ n?: number; axis?: number; prepend?: ArrayLike; append?: ArrayLike }>()([
  'n',
  'axis',
  'prepend',
  'append',
]);

/** The differences of neighbours along `axis`, the last by default, taken `n` times. For bools, whether they differ. */
export function diff<A extends ArrayLike>(
  a: A,
  ...rest: [n?: number, axis?: number] | [options: { n?: number; axis?: number }]
): NDArray<Of<A>>;
export function diff(a: ArrayLike, ...rest: Rest<typeof DIFF>): NDArray;
export function diff(a: ArrayLike, ...rest: unknown[]): NDArray {
  const { n = 1, axis = -1, prepend, append } = DIFF('diff', rest);
  if (countOf('the order n', n) === 0) return toArray(a);
  return scope(() => {
    let result: NDArray = toArray(a);
    if (result.ndim === 0) refuse('ValueError', 'diff needs an array with at least one axis');
    const along = axisOf(axis, result.ndim);
    if (prepend !== undefined || append !== undefined) {
      const edge = result.shape.with(along, 1);
      const pieces = [prepend, result, append].filter((piece) => piece !== undefined).map(toArray);
      result = join(
        pieces.map((piece) => (piece.ndim === 0 ? broadcast_to(piece, edge) : piece)),
        { axis: along },
      );
    }
    const lead = ':,'.repeat(along);
    for (let left = Math.min(Number(n), result.shape[along] + 1); left > 0; left--) {
      result = callUfunc(result.dtype === bool ? 'not_equal' : 'subtract', [
        result.at(`${lead}1:`),
        result.at(`${lead}:-1`),
      ]);
    }
    return result;
  });
}
