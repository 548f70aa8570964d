import { refuse } from '../../../compiler/errors.js';
import { type Casting, promote } from '../../../compiler/types/promotion.js';
import { showShape, sizeOf } from '../../../compiler/types/shape.js';
import { isPlainObject } from '../../array/arguments/describe.js';
import { oneOf, signature } from '../../array/arguments/keywords.js';
import { storageOf } from '../../array/core.js';
import { castingOf, checkCast } from '../../array/dtypes/casting.js';
import { type DTypeLike, optionalDType } from '../../array/dtypes/spelling.js';
import { viewAs } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Order } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { hasOrder } from '../../operations/shape/order.js';
import { into, writeable } from '../../operations/ufuncs/deliver.js';
import { arrangedAs, contract, type Extents, type Labelled } from './contraction.js';
import { type Label, parseSubscripts, splitArguments } from './subscripts.js';

/** The keywords of `einsum`. */
export interface EinsumOptions {
  out?: NDArray | null;
  /** The dtype to compute in. */
  dtype?: DTypeLike | null;
  order?: Order;
  casting?: Casting;
  /** Has no effect: the operands are always multiplied pair by pair, in a greedy order. */
  optimize?: boolean | string | readonly unknown[];
}

const EINSUM = signature<EinsumOptions>()([], ['out', 'dtype', 'order', 'casting', 'optimize']);

/** The length of each label, once those of length 1 have been broadcast. */
function broadcastExtents(arrays: readonly NDArray[], inputs: readonly Label[][]): Extents {
  const extents = new Map<Label, number>();
  arrays.forEach(({ shape }, operand) => {
    inputs[operand].forEach((label, axis, labels) => {
      const [extent, known] = [shape[axis], extents.get(label) ?? 1];
      if (extent !== shape[labels.indexOf(label)] || (extent !== known && extent !== 1 && known !== 1)) {
        refuse(
          'ValueError',
          `the subscript ${typeof label === 'string' ? label : '...'} stands for lengths ${known} and ${extent}; see operand ${operand}, of shape ${showShape(shape)}`,
        );
      }
      if (extent !== 1) extents.set(label, extent);
    });
  });
  return extents;
}

/** A view along the diagonal of axes that share a label, and without the axes of length 1, which broadcast. */
function labelled(array: NDArray, given: readonly Label[]): Labelled {
  const { shape, strides } = array;
  const labels = [...new Set(given.filter((_, axis) => shape[axis] !== 1))];
  const strideOf = (label: Label): number =>
    strides.reduce((total, stride, axis) => (given[axis] === label ? total + stride : total), 0);
  return {
    array: viewAs(array, { shape: labels.map((label) => shape[given.indexOf(label)]), strides: labels.map(strideOf) }),
    labels,
  };
}

/**
 * Sums of products in Einstein's notation: `einsum('ij,jk->ik', a, b)` is a matrix product. Without `->`, the result
 * has the letters that occur once, in alphabetical order. One operand with nothing to sum gives a view.
 */
export function einsum(subscripts: string, ...operands: ArrayLike[] | [...ArrayLike[], EinsumOptions]): NDArray;
export function einsum(
  operand: ArrayLike,
  ...rest: (ArrayLike | readonly (number | '...')[] | EinsumOptions)[]
): NDArray;
export function einsum(...args: unknown[]): NDArray {
  const {
    out,
    dtype,
    order = 'K',
    casting = 'safe',
  } = EINSUM('einsum', isPlainObject(args.at(-1)) ? [args.pop()] : []);
  const layout = oneOf('order', order, ['C', 'F', 'A', 'K']) === 'F' ? 'F' : 'C';
  const [text, operands] = splitArguments(args);
  const result = scope(() => {
    const arrays: NDArray[] = operands.map((operand) => toArray(operand));
    const { inputs, output } = parseSubscripts(
      text,
      arrays.map((array) => array.shape),
    );
    const extents = broadcastExtents(arrays, inputs);
    const loop =
      optionalDType(dtype) ??
      promote([...new Set([...arrays, ...(out ? [writeable(out)] : [])].map((array) => array.dtype))]);
    for (const array of arrays) checkCast('an operand', array.dtype, loop, castingOf(casting));
    const isView = arrays.length === 1 && inputs[0].every((label) => output.includes(label));
    if (isView && !dtype) return arrangedAs(labelled(arrays[0], inputs[0]), output);
    const factors = arrays.map((array, at) => labelled(array.astype(loop, { copy: false }), inputs[at]));
    const product = arrangedAs(contract(factors, output, extents), output);
    const isOwn = !arrays.some((array) => storageOf(array) === storageOf(product));
    return isOwn && hasOrder(product, layout) ? product : product.copy(layout);
  });
  return into(result, out, casting);
}

/**
 * A greedy order in which to multiply the operands of `einsum`, in NumPy's form, and a line for each step. `einsum` finds
 * its own order, so this only informs.
 */
export function einsum_path(...args: unknown[]): [path: ['einsum_path', ...number[][]], report: string] {
  if (isPlainObject(args.at(-1))) EINSUM('einsum_path', [args.pop()]);
  const [text, operands] = splitArguments(args);
  return scope(() => {
    const arrays = operands.map((each): NDArray => toArray(each));
    const { inputs, output } = parseSubscripts(
      text,
      arrays.map(({ shape }) => shape),
    );
    const extents = broadcastExtents(arrays, inputs);
    const count = (labels: readonly Label[]): number => sizeOf(labels.map((label) => extents.get(label) ?? 1));
    const [path, lines] = [inputs.length === 1 ? [[0]] : [], [] as string[]];
    for (let terms = inputs; terms.length > 1; ) {
      const steps = terms.flatMap((a, i) =>
        terms.slice(i + 1).map((b, gap) => {
          const others = terms.filter((_, at) => at !== i && at !== i + 1 + gap);
          const kept = [...new Set([...a, ...b])].filter((label) =>
            [output, ...others].some((term) => term.includes(label)),
          );
          return {
            pair: [i, i + 1 + gap],
            next: [...others, kept],
            growth: count(kept) - count(a) - count(b),
            line: `${a.join('')},${b.join('')}->${kept.join('')}: ${count(kept)} elements`,
          };
        }),
      );
      const best = steps.reduce((a, b) => (b.growth < a.growth ? b : a));
      path.push(best.pair);
      lines.push(best.line);
      terms = best.next;
    }
    return [['einsum_path', ...path], lines.join('\n')];
  });
}
