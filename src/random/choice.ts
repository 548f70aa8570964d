// Samples from a population, with or without replacement and weights.

import { refuse } from '../../compiler/errors.js';
import { int64, isInteger } from '../../compiler/types/dtype.js';
import { sameShape, showShape, sizeOf } from '../../compiler/types/shape.js';
import { newBuffer } from '../../runtime/memory/allocate.js';
import { axisOf } from '../array/arguments/integers.js';
import { made } from '../array/make.js';
import { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Made } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { slice } from '../operations/indexing/entries.js';
import { take } from '../operations/indexing/take.js';
import { Bounded, type Reduction } from './bounded.js';
import { type Domain, drawnCounts, drawShape, parameter, type Sized } from './draw.js';
import { drawIntegers } from './integers.js';
import { randomOrders, shuffleItems, shufflePositions } from './shuffle.js';
import { type Source, WORD } from './source.js';

/** The optional arguments of `choice`. */
export interface ChoiceOptions extends Sized {
  replace?: boolean;
  /** The probability of each item. They sum to 1. */
  p?: ArrayLike | null;
  axis?: number;
  /** With `false`, a sample without replacement need not come in a random order. */
  shuffle?: boolean;
}

const WEIGHT: Domain = { text: 'at least 0', holds: (value) => value >= 0 };

function weightsOf(p: unknown, population: number): Float64Array {
  const { shape, values } = parameter('p', p, WEIGHT);
  if (!sameShape(shape, [population]))
    refuse(
      'ValueError',
      `p must have one entry for each of the ${population} items, but has shape ${showShape(shape)}`,
    );
  const total = values.reduce((sum, each) => sum + each, 0);
  const itemsize = p instanceof NDArray && p.dtype.kind === 'f' ? p.itemsize : p instanceof Float32Array ? 4 : 8;
  // The square root of the precision that `p` came in.
  const tolerance = 2 ** (itemsize === 2 ? -5 : itemsize === 4 ? -11.5 : -26);
  if (!(Math.abs(total - 1) <= tolerance))
    refuse('ValueError', `p must sum to 1, but sums to ${total}; divide it by its sum`);
  return values;
}

/** A function that draws a position, in proportion to `weights` as they are now. */
function weightedPositions(source: Source, weights: Float64Array): () => number {
  let total = 0;
  const shares = weights.map((weight) => (total += weight)).map((sum) => sum / total);
  return () => {
    const u = source.uniform();
    let low = 0;
    for (let high = shares.length - 1; low < high; ) {
      const middle = Math.floor((low + high) / 2);
      if (shares[middle] <= u) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}

/** Draws as many as are missing, keeps the new ones, and starts over without their weights. */
function distinctWeighted(source: Source, weights: Float64Array, count: number): number[] {
  const possible = weights.reduce((sum, weight) => sum + Math.sign(weight), 0);
  if (possible < count) refuse('ValueError', `cannot choose ${count} distinct items when p allows only ${possible}`);
  const chosen: number[] = [];
  while (chosen.length < count) {
    const next = weightedPositions(source, weights);
    for (let missing = count - chosen.length; missing > 0; missing--) {
      const position = next();
      if (weights[position] > 0) chosen.push(position);
      weights[position] = 0;
    }
  }
  return chosen;
}

/** A set holds at most this many items in V8. */
const MAX_SET = 2 ** 24;

/** Part of a shuffle where the sample is a good share of a large population, and Floyd's algorithm otherwise. */
function distinctUniform(
  bounded: Bounded,
  population: number,
  count: number,
  shuffles: boolean,
): Uint32Array | Float64Array {
  const first = population - count;
  if (population > 10_000 && population < WORD && count > Math.floor(population / (shuffles ? 50 : 20))) {
    const positions = new Uint32Array(newBuffer(4 * population));
    shufflePositions(bounded, positions, Math.max(first, 1));
    return positions.subarray(first);
  }
  if (count > MAX_SET)
    refuse('MemoryError', `cannot choose ${count} distinct items of ${population}; choose at most ${MAX_SET}`);
  const chosen = new Set<number>();
  for (let last = first; last < population; last++) {
    const position = bounded.position(last);
    chosen.add(chosen.has(position) ? last : position);
  }
  const positions = Float64Array.from(chosen);
  if (shuffles) shuffleItems(bounded, positions);
  return positions;
}

function choosePositions(source: Source, reduction: Reduction, population: number, options: ChoiceOptions): NDArray {
  const { size, replace = true, p = null, shuffle = true } = options;
  const shape = drawShape(size);
  const count = sizeOf(shape);
  if (population <= 0 && count > 0) refuse('ValueError', `cannot choose from ${population} items; give at least one`);
  const weights = p === null ? undefined : weightsOf(p, population);
  if (replace && weights) return drawnCounts(shape, weightedPositions(source, weights));
  if (replace) return drawIntegers(source, reduction, population, { size: shape });
  if (count > population)
    refuse('ValueError', `cannot choose ${count} of ${population} items without replacement; choose fewer`);
  if (!weights && reduction === 'mask')
    return randomOrders(source, [population]).at(slice(0, count)).reshape(shape).astype(int64);
  if (!Number.isSafeInteger(population))
    refuse('OverflowError', `without replacement there can be at most 2**53 - 1 items, not ${population}`);
  const positions = weights
    ? distinctWeighted(source, weights, count)
    : distinctUniform(new Bounded(source, reduction), population, count, shuffle);
  return drawnCounts(shape, (at) => positions[at]);
}

/** A sample of the items of `a` along an axis, or of the integers below `a`. */
export function drawChoice(source: Source, reduction: Reduction, a: unknown, options: ChoiceOptions): Made {
  return scope(() => {
    const given = toArray(a) as NDArray;
    if (given.ndim > 0) {
      const axis = axisOf(options.axis ?? 0, given.ndim);
      return made(take(given, choosePositions(source, reduction, given.shape[axis], options), axis).compute());
    }
    if (!isInteger(given.dtype))
      refuse('ValueError', `choice takes a list of items or a whole number, not one ${given.dtype}`);
    return made(choosePositions(source, reduction, Number(given.item({ bigint: true })), options));
  });
}
