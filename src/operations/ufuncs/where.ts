import { refuse } from '../../../compiler/errors.js';
import { bool } from '../../../compiler/types/dtype.js';
import { promote } from '../../../compiler/types/promotion.js';
import type { NDArray } from '../../array/ndarray.js';
import { ufuncNode } from '../../array/nodes/elementwise.js';
import type { ArrayLike, Promoted } from '../../array/types.js';
import { nonzero } from '../indexing/nonzero.js';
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
