import { refuse } from '../../compiler/errors.js';
import { showShape } from '../../compiler/graph/shape.js';
import { int64, isReal } from '../../compiler/types/dtype.js';
import { integerOf } from '../arguments/integers.js';
import { type Rest, signature } from '../arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { overridden } from '../array/override.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Made } from '../array/types.js';
import { toArray } from '../creation/convert.js';
import { into } from '../elementwise/deliver.js';
import { positionInComposite } from '../kinds/reductions.js';
import { domainOf, finish, lengthOf, reduceNode } from './reduce.js';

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
