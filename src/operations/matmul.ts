import { refuse } from '../../compiler/errors.js';
import { SHORT_AXIS, TILE_ROWS, tileColumns } from '../../compiler/tuning.js';
import { type DType, float32, isHalf } from '../../compiler/types/dtype.js';
import { isNumeric, promote } from '../../compiler/types/promotion.js';
import { showShape } from '../../compiler/types/shape.js';
import { Lazy } from '../../runtime/graph/lazy.js';
import { checkShape } from '../array/arguments/integers.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import { checkCast } from '../array/dtypes/casting.js';
import { optionalDType } from '../array/dtypes/spelling.js';
import { fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { castNode } from '../array/nodes/cast.js';
import { ufuncNode } from '../array/nodes/elementwise.js';
import { reduceNode } from '../array/nodes/reduce.js';
import { commonShape, reshapeNode } from '../array/nodes/views.js';
import type { ArrayLike, Promoted } from '../array/types.js';
import { dataNode } from '../array/values/convert.js';
import { complexNode, pairOf } from './complex.js';
import type { UfuncOptions } from './ufuncs/call.js';
import { deliver } from './ufuncs/deliver.js';
import { Real } from './ufuncs/real.js';

/** Below this many multiplications, packing the factors takes longer than it saves. */
const PACKED_WORK = 1 << 12;

/** The product of stacks of matrices that have been checked, in `dtype`. */
function productNode(left: Lazy, right: Lazy, dtype: DType): Lazy {
  if (dtype.kind === 'c') return complexProduct(left, right, dtype);
  const [[rows, depth], [, columns]] = [left.shape.slice(-2), right.shape.slice(-2)];
  const shape = checkShape([...commonShape([left.shape.slice(0, -2), right.shape.slice(0, -2)]), rows, columns]);
  const working = isHalf(dtype) ? float32 : dtype;
  const [a, b] = [left, right].map((factor) => castNode(castNode(factor, dtype), working));
  const isTiled =
    dtype.kind !== 'b' &&
    rows >= TILE_ROWS &&
    columns >= tileColumns(working) &&
    depth > SHORT_AXIS &&
    rows * depth * columns >= PACKED_WORK;
  if (isTiled) return castNode(new Lazy({ kind: 'product' }, working, shape, [a, b]), dtype);
  // A thin product is a plain reduction, and fuses with what reads it.
  const terms = ufuncNode('multiply', working, [
    reshapeNode(a, [...a.shape, 1]),
    reshapeNode(b, b.shape.toSpliced(-2, 0, 1)),
  ]);
  return castNode(reduceNode('add', terms, [shape.length - 1]), dtype);
}

function complexProduct(left: Lazy, right: Lazy, dtype: DType): Lazy {
  const [a, b] = [left, right].map((factor) => pairOf(castNode(factor, dtype)));
  const times = (x: Real, y: Real): Real => new Real(productNode(x.node, y.node, dtype.word));
  return complexNode(
    { re: times(a.re, b.re).sub(times(a.im, b.im)), im: times(a.re, b.im).add(times(a.im, b.re)) },
    dtype,
  );
}

/** The keywords of `matmul`. */
export type MatmulOptions = Omit<UfuncOptions, 'where' | 'order' | 'out'> & { out?: NDArray | null };

export const MATMUL = signature<MatmulOptions>()(['out'], ['dtype', 'casting']);

/** `x1 @ x2`: the product of matrices, or of stacks of them that broadcast. A vector counts as a row on the left and a column on the right. */
export function matmul<A extends ArrayLike, B extends ArrayLike>(x1: A, x2: B): NDArray<Promoted<A, B>>;
export function matmul(x1: ArrayLike, x2: ArrayLike, ...rest: Rest<typeof MATMUL>): NDArray;
export function matmul(x1: ArrayLike, x2: ArrayLike, ...rest: unknown[]): NDArray {
  const { out, dtype, casting = 'same_kind' } = MATMUL('matmul', rest);
  const [a, b] = [dataNode(x1), dataNode(x2)];
  if (a.shape.length === 0 || b.shape.length === 0)
    refuse('ValueError', 'matmul needs operands with at least one axis; use multiply for a single value');
  const left = a.shape.length === 1 ? reshapeNode(a, [1, ...a.shape]) : a;
  const right = b.shape.length === 1 ? reshapeNode(b, [...b.shape, 1]) : b;
  if (left.shape.at(-1) !== right.shape.at(-2)) {
    refuse(
      'ValueError',
      `cannot multiply matrices of shapes ${showShape(a.shape)} and ${showShape(b.shape)}: the first has ${left.shape.at(-1)} columns and the second ${right.shape.at(-2)} rows`,
    );
  }
  const loop = optionalDType(dtype)?.native ?? promote([a.dtype, b.dtype]);
  if (!isNumeric(loop)) refuse('TypeError', `matmul is not defined for ${loop}; cast to numbers with astype`);
  for (const factor of [a, b]) checkCast('a factor', factor.dtype, loop, casting);
  const product = productNode(left, right, loop);
  const shape = product.shape.filter(
    (_, axis, { length }) => !(axis === length - 2 && a !== left) && !(axis === length - 1 && b !== right),
  );
  return out ? deliver(reshapeNode(product, shape), out, casting) : fromNode(product, shape);
}
