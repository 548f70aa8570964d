// Sums of products of arrays with labelled axes, as a sequence of matrix products.

import { sizeOf } from '../../../compiler/types/shape.js';
import { viewAs } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { matmul } from '../../operations/matmul.js';
import { grouped, shaped } from './operands.js';
import type { Label } from './subscripts.js';

/** An array with a distinct label for each axis. */
export interface Labelled {
  readonly array: NDArray;
  readonly labels: readonly Label[];
}

/** The length of each label's axes. */
export type Extents = ReadonlyMap<Label, number>;

/** Only this many factors compete for the next product, so that planning stays quick however many there are. */
const CANDIDATES = 16;

const shapeFor = (labels: readonly Label[], extents: Extents): number[] =>
  labels.map((label) => extents.get(label) ?? 1);
const axesFor = (factor: Labelled, labels: readonly Label[]): number[] =>
  labels.map((label) => factor.labels.indexOf(label));

/** A view of `factor` with the axes `labels`. A label that it lacks gets length 1. */
export function arrangedAs(factor: Labelled, labels: readonly Label[]): NDArray {
  const { shape, strides } = factor.array;
  const axes = axesFor(factor, labels);
  return viewAs(factor.array, {
    shape: axes.map((axis) => shape[axis] ?? 1),
    strides: axes.map((axis) => strides[axis] ?? 0),
  });
}

function sumUnless(isNeeded: (label: Label) => boolean, factor: Labelled): Labelled {
  const { array, labels } = factor;
  const summed = labels.filter((label) => !isNeeded(label));
  if (summed.length === 0) return factor;
  return { array: array.sum(axesFor(factor, summed), array.dtype), labels: labels.filter(isNeeded) };
}

/** The product of two factors, summed over the labels `summed`, which both have. */
function multiplyPair(a: Labelled, b: Labelled, summed: readonly Label[], extents: Extents): Labelled {
  const batch = a.labels.filter((label) => b.labels.includes(label) && !summed.includes(label));
  const rows = a.labels.filter((label) => !b.labels.includes(label));
  const columns = b.labels.filter((label) => !a.labels.includes(label));
  const labels = [...batch, ...rows, ...columns];
  if (summed.length === 0) return { array: arrangedAs(a, labels).mul(arrangedAs(b, labels)), labels };
  const matrices = (factor: Labelled, ...sides: (readonly Label[])[]): NDArray =>
    grouped(
      factor.array,
      ...axesFor(factor, batch).map((axis) => [axis]),
      ...sides.map((side) => axesFor(factor, side)),
    );
  return {
    array: shaped(matmul(matrices(a, rows, summed), matrices(b, summed, columns)), shapeFor(labels, extents)),
    labels,
  };
}

/** The product of `factors`, summed over every label not in `output`. The pair that frees the most memory goes first. */
export function contract(factors: readonly Labelled[], output: readonly Label[], extents: Extents): Labelled {
  const uses = new Map<Label, number>();
  const count = (labels: readonly Label[], change: number): void => {
    for (const label of labels) uses.set(label, (uses.get(label) ?? 0) + change);
  };
  count([...output, ...factors.flatMap((factor) => factor.labels)], 1);
  const pending = factors.map((factor) => sumUnless((label) => uses.get(label) !== 1, factor));
  const summedBy = (a: Labelled, b: Labelled): Label[] =>
    a.labels.filter((label) => uses.get(label) === 2 && b.labels.includes(label));
  const growthOf = (a: Labelled, b: Labelled): number => {
    const summed = summedBy(a, b);
    const kept = [...new Set([...a.labels, ...b.labels])].filter((label) => !summed.includes(label));
    return sizeOf(shapeFor(kept, extents)) - a.array.size - b.array.size;
  };
  while (pending.length > 1) {
    let best = { first: 0, second: 1, growth: Infinity };
    for (let second = 1; second < Math.min(pending.length, CANDIDATES); second++) {
      for (let first = 0; first < second; first++) {
        const growth = growthOf(pending[first], pending[second]);
        if (growth < best.growth) best = { first, second, growth };
      }
    }
    const [a, [b]] = [pending[best.first], pending.splice(best.second, 1)];
    const product = multiplyPair(a, b, summedBy(a, b), extents);
    count([...a.labels, ...b.labels], -1);
    count(product.labels, 1);
    pending[best.first] = product;
  }
  return pending[0];
}
