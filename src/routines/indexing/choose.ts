// Arrays whose elements each come from one of several alternatives.

import { refuse } from '../../../compiler/errors.js';
import { bool, type DType } from '../../../compiler/types/dtype.js';
import { promote, type Weak } from '../../../compiler/types/promotion.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { commonShape } from '../../array/nodes/views.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { zeros } from '../../operations/creation/filled.js';
import type { IndexMode } from '../../operations/indexing/take.js';
import { broadcast_arrays } from '../../operations/shape/broadcast.js';
import type { Sequence } from '../../operations/shape/concatenate.js';
import { stack } from '../../operations/shape/stack.js';
import { into } from '../../operations/ufuncs/deliver.js';
import { operandOf, typeOf } from '../../operations/ufuncs/operands.js';
import { where } from '../../operations/ufuncs/where.js';
import { itemsOf, openGrid, valuesAs } from '../axis.js';
import { confined } from './coordinates.js';

export const CHOOSE = signature<{ out?: NDArray | null; mode?: IndexMode }>()(['out', 'mode']);
const SELECT = signature<{ default?: ArrayLike }>()(['default']);

/** Up to this many choices are tested one after another, which fuses. More are stacked and looked up. */
const MAX_TESTED_CHOICES = 8;

/** A number in a list is a float, but takes the precision of the arrays beside it. */
const typeInList = (item: unknown): DType | Weak => (typeof item === 'number' ? 'float' : typeOf(operandOf(item)));

/** For each element of `a`, the element at the same place in the choice that it names. All of them broadcast. */
export function choose(a: ArrayLike, choices: Sequence, ...rest: Rest<typeof CHOOSE>): NDArray {
  const { out, mode = 'raise' } = CHOOSE('choose', rest);
  return scope(() => {
    const items = itemsOf('the choices', choices);
    if (items.length === 0) refuse('ValueError', 'choose needs at least one choice');
    const dtype = promote([...new Set(items.map(typeInList))]);
    const options: NDArray[] = items.map((each) => valuesAs(each, dtype));
    const positions = confined('the numbers of choices', a, items.length, mode);
    if (options.length > MAX_TESTED_CHOICES) {
      const stacked = stack(broadcast_arrays(...options));
      const shape = stacked.shape.slice(1);
      commonShape([positions.shape, shape]);
      return into(stacked.at(positions, ...openGrid(shape)), out);
    }
    const chosen = options.reduce((others, each, at) => where(positions.eq(at), each, others), options[0]);
    return into(chosen, out);
  });
}

/** For each element, the choice of the first condition that holds there, or else `default` (0). */
export function selectFirst(condlist: Sequence, choicelist: Sequence, ...rest: Rest<typeof SELECT>): NDArray {
  const { default: fallback } = SELECT('select', rest);
  return scope(() => {
    const [conditions, choices] = [itemsOf('condlist', condlist).map(toArray), itemsOf('choicelist', choicelist)];
    if (conditions.length !== choices.length || choices.length === 0) {
      refuse(
        'ValueError',
        `select needs one or more conditions and a choice for each, but got ${conditions.length} and ${choices.length}`,
      );
    }
    const dtype = promote([...new Set(choices.map(typeInList)), typeOf(operandOf(fallback ?? 0))]);
    let result: NDArray = valuesAs(fallback ?? 0, dtype);
    for (let at = choices.length - 1; at >= 0; at--) {
      if (conditions[at].dtype.kind !== 'b')
        refuse('TypeError', `condition ${at} must be a bool array, not ${conditions[at].dtype}; compare it first`);
      result = where(conditions[at], valuesAs(choices[at], dtype), result);
    }
    return result;
  });
}

/** A piece of `piecewise`: a value, or a function of the elements that its condition selects. */
export type Piece<Extra extends unknown[]> = ArrayLike | ((x: NDArray, ...args: Extra) => ArrayLike);

/**
 * An array like `x` that has each piece where its condition holds; the last such one wins. One piece more is for where
 * none holds, and otherwise that is zero. The functions also get `args`.
 */
export function piecewise<A extends ArrayLike, Extra extends unknown[]>(
  x: A,
  condlist: ArrayLike,
  funclist: readonly Piece<Extra>[],
  ...args: Extra
): NDArray<Of<A>> {
  const source = toArray(x);
  const pieces = itemsOf('funclist', funclist) as Piece<Extra>[];
  // The functions run outside any scope, since they may keep what they make.
  const conditions = scope(() => {
    const given = toArray(condlist).astype(bool);
    const stacked = given.ndim === 0 || (given.ndim === 1 && source.ndim > 0) ? given.at(null) : given;
    return pieces.length === stacked.length + 1 ? [...stacked, stacked.any(0).not()] : [...stacked];
  });
  if (conditions.length !== pieces.length)
    refuse('ValueError', `${conditions.length} conditions need as many pieces or one more, not ${pieces.length}`);
  const result = zeros(source.shape, source.dtype);
  for (const [at, condition] of conditions.entries()) {
    const piece = pieces[at];
    if (typeof piece !== 'function') result.set(condition, piece);
    else if (scope(() => condition.any().item())) result.set(condition, piece(source.at(condition), ...args));
    condition.dispose();
  }
  return made(result);
}
