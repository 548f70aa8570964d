// Complex numbers as their two parts: as views of an array, and as a pair of nodes.

import type { DType } from '../../compiler/types/dtype.js';
import { complex128, float64 } from '../../compiler/types/dtype.js';
import { sameShape } from '../../compiler/types/shape.js';
import { copyOf, type Lazy, nodeOf } from '../../runtime/graph/lazy.js';
import { partView } from '../array/fields.js';
import { fromNode, viewAs } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { packedDoubles, partNode, zerosNode } from '../array/nodes/parts.js';
import { broadcastNode, commonShape } from '../array/nodes/views.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Of, RealPart } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { Real } from './ufuncs/real.js';

/** The real part: a view. An array that is not complex is its own. */
export function real<A extends ArrayLike>(val: A): NDArray<RealPart<Of<A>>> {
  const a = toArray(val);
  return a.dtype.kind === 'c' ? partView(a, a.dtype.word, 0) : a;
}

/** The imaginary part: a view, or read-only zeros for an array that is not complex. */
export function imag<A extends ArrayLike>(val: A): NDArray<RealPart<Of<A>>> {
  const a = toArray(val);
  return a.dtype.kind === 'c'
    ? partView(a, a.dtype.word, a.dtype.word.itemsize)
    : scope(() => viewAs(fromNode(zerosNode(a.dtype.native, a.shape)), {}, false));
}

export interface Pair {
  readonly re: Real;
  readonly im: Real;
}

export function pairOf(node: Lazy): Pair {
  const { word } = node.dtype;
  return { re: new Real(partNode(node, word)), im: new Real(partNode(node, word, word.itemsize)) };
}

export function complexNode({ re, im }: Pair, dtype: DType): Lazy {
  if (
    dtype === complex128 &&
    re.node.dtype === float64 &&
    im.node.dtype === float64 &&
    sameShape(re.node.shape, im.node.shape)
  )
    return packedDoubles(re.node, im.node);
  const shape = commonShape([re.node.shape, im.node.shape]);
  const { word } = dtype;
  const partOf = ({ node }: Real): Lazy => broadcastNode(node.dtype === word ? node : copyOf(node, word), shape);
  return nodeOf({ kind: 'pack', offsets: [0, word.itemsize] }, dtype, shape, [partOf(re), partOf(im)]);
}

/** The complex array of what `each` gives for the real and the imaginary part of `z`. */
export function byPart(z: NDArray, each: (part: NDArray) => NDArray): NDArray {
  const [re, im] = [real(z), imag(z)].map((part) => new Real(each(part).node()));
  return fromNode(complexNode({ re, im }, z.dtype.native));
}
