import { refuse } from '../../../compiler/errors.js';
import { int64, isReal, isTime } from '../../../compiler/types/dtype.js';
import { showShape } from '../../../compiler/types/shape.js';
import { integerOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { ticksArray } from '../../array/fields.js';
import type { NDArray } from '../../array/ndarray.js';
import { reduceNode } from '../../array/nodes/reduce.js';
import { overridden } from '../../array/override.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Made } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { zeros } from '../creation/filled.js';
import { take } from '../indexing/take.js';
import { sort } from '../sorting/sort.js';
import { into } from '../ufuncs/deliver.js';
import { refuseKind } from './composite.js';
import { domainOf, finish, lengthOf } from './reduce.js';

export const ARG = signature<{ axis?: number | null; out?: NDArray | null; keepdims?: boolean }>()(
  ['axis', 'out'],
  ['keepdims'],
);

function positionOf(name: 'argmin' | 'argmax', a: unknown, rest: readonly unknown[]): Made {
  const { axis = null, out, keepdims } = ARG(name, rest);
  const other = overridden(name, a, { axis, out, keepdims });
  if (other) return other;
  const source = toArray(a);
  if (!isReal(source.dtype)) return scope(() => into(positionInComposite(name, source, axis, keepdims), out));
  const domain = domainOf(source, { axis: axis === null ? null : integerOf('the axis', axis), keepdims }, false);
  if (lengthOf(domain) === 0)
    refuse('ValueError', `${name} of no elements has no value, and the shape is ${showShape(domain.data.shape)}`);
  return finish(reduceNode(name, domain.data, domain.axes, int64), domain, out);
}

/** The position of the first least element along `axis`, or in the flattened array. NaN wins. */
export const argmin = (a: ArrayLike, ...rest: Rest<typeof ARG>): NDArray<'int64'> => positionOf('argmin', a, rest);

/** The position of the first greatest element along `axis`, or in the flattened array. NaN wins. */
export const argmax = (a: ArrayLike, ...rest: Rest<typeof ARG>): NDArray<'int64'> => positionOf('argmax', a, rest);

/** `argmin` or `argmax`. NaN and NaT win. */
function positionInComposite(
  name: 'argmin' | 'argmax',
  a: NDArray,
  axis: number | null,
  keepdims: boolean | undefined,
): NDArray {
  if (a.dtype.names) refuseKind(name, a.dtype);
  const find = name === 'argmin' ? argmin : argmax;
  if (isTime(a.dtype)) return find(ticksArray(a).sub(name === 'argmin' ? 0 : 1), { axis, keepdims });
  if (a.size === 0) return find(zeros(a.shape), { axis, keepdims });
  const best = take(sort(a, axis), [name === 'argmin' ? 0 : -1], axis);
  const marks = a.eq(best).astype('uint8');
  return argmax(a.dtype.kind === 'c' ? marks.add(a.ne(a).astype('uint8').mul(2)) : marks, { axis, keepdims });
}
