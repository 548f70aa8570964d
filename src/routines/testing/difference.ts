// The report of where two arrays disagree.

import { float64, isInteger, uint64 } from '../../../compiler/types/dtype.js';
import { isNumeric, promote } from '../../../compiler/types/promotion.js';
import { denseStrides, sameShape, showShape } from '../../../compiler/types/shape.js';
import type { NDArray } from '../../array/ndarray.js';
import { broadcast_to } from '../../operations/shape/broadcast.js';
import { absolute, maximum, minimum } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';

/** One position at which two arrays disagree, and their elements there as they print. */
export interface Mismatch {
  readonly index: number[];
  readonly actual: string;
  readonly desired: string;
}

/** What differs between two arrays. */
export interface Difference {
  /** Both shapes if they differ, and otherwise `null`. Then no elements are compared. */
  readonly shape: { readonly actual: number[]; readonly desired: number[] } | null;
  /** How many elements differ. */
  readonly count: number;
  /** The first that differs, in C order. */
  readonly first: Mismatch | null;
  /** For numbers, the one that differs most, and by how much. A lone NaN counts as the worst. */
  readonly worst: (Mismatch & { readonly absolute: number; readonly relative: number }) | null;
  /** All of that in words. */
  readonly message: string;
}

/** Says where the elements of two arrays agree. */
export type Agreement = (actual: NDArray, desired: NDArray) => NDArray;

const holdsNumbers = ({ dtype }: NDArray): boolean => isNumeric(dtype);

function mismatchAt(position: number, actual: NDArray, desired: NDArray): Mismatch {
  const { shape } = actual;
  const index = denseStrides(shape, 1).map((stride, axis) => Math.floor(position / stride) % shape[axis]);
  return { index, actual: String(actual.at(...index, '...')), desired: String(desired.at(...index, '...')) };
}

/** `|x - y|` as float64. Integers are subtracted exactly, where they are too large for floats to tell apart. */
function distance(x: NDArray, y: NDArray): NDArray {
  const common = promote([x.dtype, y.dtype]);
  if (!isInteger(common)) return absolute(x.astype(promote([common, float64])).sub(y));
  return maximum(x, y).astype(uint64).sub(minimum(x, y).astype(uint64)).astype(float64);
}

function worstOf(differs: NDArray, actual: NDArray, desired: NDArray): Difference['worst'] {
  if (!holdsNumbers(actual) || !holdsNumbers(desired)) return null;
  const gaps = distance(actual, desired);
  const mismatch = mismatchAt(where(differs, gaps, -1).argmax().item(), actual, desired);
  const [gap, size] = [gaps, desired].map(
    (each) => absolute(each.at(...mismatch.index).astype('complex128')).item() as number,
  );
  return { ...mismatch, absolute: gap, relative: gap / size };
}

const showMismatch = ({ index, actual, desired }: Mismatch): string =>
  `at [${index.join(', ')}]: ${actual} against ${desired}`;

const rounded = (value: number): number => Number(value.toPrecision(6));

/** Where two arrays fail to agree, or `null`. A 0-d array stands for every element, unless `strict`. */
export function differenceOf(x: NDArray, y: NDArray, agree: Agreement, strict = false): Difference | null {
  if (!sameShape(x.shape, y.shape) && (strict || (x.ndim > 0 && y.ndim > 0))) {
    const message = `the shapes differ: ${showShape(x.shape)} against ${showShape(y.shape)}`;
    return { shape: { actual: x.shape, desired: y.shape }, count: 0, first: null, worst: null, message };
  }
  const differs = agree(x, y).not();
  const count = differs.sum().item();
  if (count === 0) return null;
  const [actual, desired] = [x, y].map((each) => broadcast_to(each, differs.shape));
  const first = mismatchAt(differs.argmax().item(), actual, desired);
  const worst = worstOf(differs, actual, desired);
  const lines = [`mismatches: ${count} of ${differs.size} elements`, `first ${showMismatch(first)}`];
  if (worst)
    lines.push(`worst ${showMismatch(worst)}, off by ${rounded(worst.absolute)} (relative ${rounded(worst.relative)})`);
  return { shape: null, count, first, worst, message: lines.join('\n') };
}
