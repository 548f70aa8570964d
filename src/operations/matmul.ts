import { refuse } from '../../compiler/errors.js';
import { SHORT_AXIS, TILE_ROWS, tileColumns } from '../../compiler/tuning.js';
import { type DType, float32, float64, isHalf } from '../../compiler/types/dtype.js';
import { isNumeric, promote } from '../../compiler/types/promotion.js';
import { NO_AXES, type Shape, sameShape, showShape } from '../../compiler/types/shape.js';
import { holderOf, layoutIn } from '../../runtime/evaluate/capture.js';
import type { LazyOp } from '../../runtime/graph/lazy.js';
import { borrowing, copyOf, Lazy, nodeOf, viewNode } from '../../runtime/graph/lazy.js';
import { checkShape } from '../array/arguments/integers.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import { plainNode } from '../array/core.js';
import { checkCast } from '../array/dtypes/casting.js';
import { optionalDType } from '../array/dtypes/spelling.js';
import { fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { castNode } from '../array/nodes/cast.js';
import { reduceNode } from '../array/nodes/reduce.js';
import { commonShape, reshapeNode } from '../array/nodes/views.js';
import type { ArrayLike, Made, Promoted } from '../array/types.js';
import { dataNode } from '../array/values/convert.js';
import { complexNode, pairOf } from './complex.js';
import { moveaxis } from './shape/axes.js';
import type { UfuncOptions } from './ufuncs/call.js';
import { deliver, into } from './ufuncs/deliver.js';
import { PlainUfunc } from './ufuncs/plain.js';
import { Real } from './ufuncs/real.js';

/** Below this many multiplications, packing the factors takes longer than it saves. */
const PACKED_WORK = 1 << 12;

const MULTIPLY = PlainUfunc.named('multiply');

/** `shape` with an axis of length 1 before its last `after` axes. */
function withUnit(shape: Shape, after: number): Shape {
  const longer = new Array<number>(shape.length + 1);
  for (let axis = 0, at = 0; axis < longer.length; axis++)
    longer[axis] = axis === shape.length - after ? 1 : shape[at++];
  return longer;
}

function isTiled({ shape: left }: Lazy, { shape: right }: Lazy, dtype: DType): boolean {
  if (left.length < 2 || right.length < 2 || dtype.kind === 'b') return false;
  const rows = left[left.length - 2];
  const depth = left[left.length - 1];
  const columns = right[right.length - 1];
  return (
    rows >= TILE_ROWS && columns >= tileColumns(dtype) && depth > SHORT_AXIS && rows * depth * columns >= PACKED_WORK
  );
}

/** The factors of a thin product, shaped to be multiplied element by element. */
const asRows = (left: Lazy, right: Lazy): Lazy =>
  right.shape.length > 1 ? reshapeNode(left, withUnit(left.shape, 0)) : left;
const asColumns = (left: Lazy, right: Lazy): Lazy =>
  right.shape.length > 2 && left.shape.length > 1 ? reshapeNode(right, withUnit(right.shape, 2)) : right;

const VECTOR_SUM: LazyOp = { kind: 'reduce', name: 'add', axes: [0] };

const sumNode = (terms: Lazy, axis: number): Lazy =>
  terms.shape.length === 1
    ? new Lazy(VECTOR_SUM, 'reduce', 3, terms.dtype, NO_AXES, terms)
    : reduceNode('add', terms, [axis]);

/** A thin product is a plain reduction, and fuses with what reads it. */
const summed = (terms: Lazy, right: Lazy): Lazy =>
  sumNode(terms, terms.shape.length - (right.shape.length > 1 ? 2 : 1));

const stridesOf = (node: Lazy): readonly number[] => layoutIn(node).strides;

const transposed = (list: readonly number[]): number[] => [...list.slice(0, -2), ...list.slice(-2).reverse()];

const areTransposes = (left: Lazy, right: Lazy): boolean =>
  left !== right &&
  holderOf(left) === holderOf(right) &&
  left.dtype === right.dtype &&
  layoutIn(left).offset === layoutIn(right).offset &&
  sameShape(left.shape, transposed(right.shape)) &&
  sameShape(stridesOf(left), transposed(stridesOf(right)));

/** The product of stacks of matrices or of vectors that have been checked, in `dtype`. */
function productNode(left: Lazy, right: Lazy, dtype: DType): Lazy {
  if (dtype.kind === 'c') {
    const factors = [castNode(left, dtype), castNode(right, dtype)];
    const multiply = isTiled(left, right, dtype.word) ? tiledComplexProduct : thinComplexProduct;
    return borrowing(factors, () => multiply(factors[0], factors[1], dtype));
  }
  const working = isHalf(dtype) ? float32 : dtype;
  const a = castNode(castNode(left, dtype), working);
  const b = castNode(castNode(right, dtype), working);
  if (!isTiled(a, b, working)) return castNode(summed(MULTIPLY.binary(asRows(a, b), asColumns(a, b)), b), dtype);
  const stack = commonShape([a.shape.slice(0, -2), b.shape.slice(0, -2)]);
  const shape = checkShape([...stack, a.shape[a.shape.length - 2], b.shape[b.shape.length - 1]]);
  return castNode(
    nodeOf(
      { kind: 'product', isSymmetric: shape.at(-1) === shape.at(-2) && areTransposes(left, right) },
      working,
      shape,
      [a, b],
    ),
    dtype,
  );
}

/** Of vectors and small matrices, as a plain reduction. */
function thinComplexProduct(left: Lazy, right: Lazy, dtype: DType): Lazy {
  const [a, b] = [pairOf(left), pairOf(right)];
  const [aRe, aIm] = [new Real(asRows(a.re.node, right)), new Real(asRows(a.im.node, right))];
  const [bRe, bIm] = [new Real(asColumns(left, b.re.node)), new Real(asColumns(left, b.im.node))];
  const re = new Real(summed(aRe.mul(bRe).sub(aIm.mul(bIm)).node, right));
  return complexNode({ re, im: new Real(summed(aRe.mul(bIm).add(aIm.mul(bRe)).node, right)) }, dtype);
}

/** `list` with other values in place of its last two. */
const endingIn = (list: readonly number[], ...last: number[]): number[] =>
  list.length === 2 ? last : list.slice(0, -2).concat(last);

/** One real product: of each part of `left`, with `right` read as a real matrix of twice as many columns. */
function tiledComplexProduct(left: Lazy, given: Lazy, dtype: DType): Lazy {
  const { word } = dtype;
  const unit = word.itemsize;
  const right = stridesOf(given).at(-1) === 2 * unit ? given : copyOf(given);
  const rows = left.shape[left.shape.length - 2];
  const depth = left.shape[left.shape.length - 1];
  const columns = right.shape[right.shape.length - 1];
  const inWords = (node: Lazy, shape: Shape, strides: readonly number[], offset = layoutIn(node).offset): Lazy =>
    viewNode(holderOf(node), { dtype: word, shape, strides, offset });
  const [a, b] = [stridesOf(left), stridesOf(right)];
  const products = productNode(
    inWords(left, endingIn(left.shape, 2, rows, depth), endingIn(a, unit, a[a.length - 2], a[a.length - 1])),
    inWords(right, endingIn(right.shape, 1, depth, 2 * columns), endingIn(b, 0, b[b.length - 2], unit)),
    word,
  );
  const shape = endingIn(products.shape.slice(0, -1), rows, columns);
  const strides = endingIn(stridesOf(products).slice(0, -1), 2 * columns * unit, 2 * unit);
  const times = (ofLeft: number, ofRight: number): Real =>
    new Real(inWords(products, shape, strides, (2 * rows * columns * ofLeft + ofRight) * unit));
  return complexNode({ re: times(0, 0).sub(times(1, 1)), im: times(0, 1).add(times(1, 0)) }, dtype);
}

/** `a @ b`, if they have one float dtype and fit together, and `b` is a vector or a matrix. */
export function quickProduct(a: unknown, b: unknown): Made | undefined {
  const left = plainNode(a);
  const right = plainNode(b);
  if (left !== undefined && right !== undefined && left.dtype === right.dtype) {
    const { dtype, shape } = left;
    const rank = right.shape.length;
    const fits =
      (dtype === float64 || dtype === float32) &&
      shape.length > 0 &&
      rank > 0 &&
      shape[shape.length - 1] === right.shape[0];
    if (fits && rank === 1) return fromNode(sumNode(MULTIPLY.alike(left, right), shape.length - 1));
    if (fits && rank === 2) return fromNode(productNode(left, right, dtype));
  }
  left?.releaseIfUnused();
  right?.releaseIfUnused();
  return undefined;
}

/** The keywords of `matmul`. */
export type MatmulOptions = Omit<UfuncOptions, 'where' | 'order' | 'out'> & { out?: NDArray | null };

export const MATMUL = signature<MatmulOptions & { axes?: readonly (readonly number[])[] }>()(
  ['out'],
  ['dtype', 'casting', 'axes'],
);

/** `x1 @ x2`: the product of matrices, or of stacks of them that broadcast. A vector counts as a row on the left and a column on the right. */
export function matmul<A extends ArrayLike, B extends ArrayLike>(x1: A, x2: B): NDArray<Promoted<A, B>>;
export function matmul(x1: ArrayLike, x2: ArrayLike, ...rest: Rest<typeof MATMUL>): NDArray;
export function matmul(x1: ArrayLike, x2: ArrayLike, ...rest: unknown[]): NDArray {
  const quick = rest.length === 0 && quickProduct(x1, x2);
  if (quick) return quick;
  const { out, dtype, axes, casting = 'same_kind' } = MATMUL('matmul', rest);
  if (axes) {
    if (axes.length !== 3) refuse('ValueError', 'axes must list those of both factors and of the product');
    const last = (at: number): number[] => axes[at].map((_, place, all) => place - all.length);
    const product = matmul(moveaxis(x1, axes[0], last(0)), moveaxis(x2, axes[1], last(1)), { dtype, casting });
    return into(moveaxis(product, last(2), axes[2]), out, casting);
  }
  const a = dataNode(x1);
  const b = dataNode(x2);
  if (a.shape.length === 0 || b.shape.length === 0)
    refuse('ValueError', 'matmul needs operands with at least one axis; use multiply for a single value');
  const depth = a.shape[a.shape.length - 1];
  const rows = b.shape[Math.max(0, b.shape.length - 2)];
  if (depth !== rows)
    refuse(
      'ValueError',
      `cannot multiply matrices of shapes ${showShape(a.shape)} and ${showShape(b.shape)}: the first has ${depth} columns and the second ${rows} rows`,
    );
  if (a.shape.length > 2 && b.shape.length > 2) commonShape([a.shape.slice(0, -2), b.shape.slice(0, -2)]);
  const loop = optionalDType(dtype)?.native ?? promote([a.dtype, b.dtype]);
  if (!isNumeric(loop)) refuse('TypeError', `matmul is not defined for ${loop}; cast to numbers with astype`);
  checkCast('a factor', a.dtype, loop, casting);
  checkCast('a factor', b.dtype, loop, casting);
  const product = productNode(a, b, loop);
  return out ? deliver(product, out, casting) : fromNode(product);
}
