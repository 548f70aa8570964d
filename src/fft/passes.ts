// The forward transform, by Stockham's passes. Each reads the one before through a view, so nothing is ever permuted.

import { unitRoot } from '../../compiler/math/roots-of-unity.js';
import { MAX_RADIX } from '../../compiler/tuning.js';
import type { DType } from '../../compiler/types/dtype.js';
import type { Shape } from '../../compiler/types/shape.js';
import { denseStrides, sizeOf } from '../../compiler/types/shape.js';
import { type Lazy, nodeOf } from '../../runtime/graph/lazy.js';
import { newBuffer } from '../../runtime/memory/allocate.js';
import { BoundedCache } from '../../runtime/run/cache.js';
import { fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { stridedNode } from '../array/nodes/views.js';
import { scope } from '../array/scope.js';
import { array } from '../operations/creation/copies.js';
import { zeros } from '../operations/creation/filled.js';
import { slice } from '../operations/indexing/entries.js';
import { concatenate } from '../operations/shape/concatenate.js';
import { stack } from '../operations/shape/stack.js';

/** Real and imaginary parts of one float dtype, in the shape `[outer, length, inner]`. */
export type Parts = readonly [re: NDArray, im: NDArray];

const LANES = 8;
const MERGED: readonly number[] = [6, 9, 10, 12];
const TABLE_BYTES = 64 << 20;
const tables = new BoundedCache<string, Lazy>(TABLE_BYTES, (node) => node.bytes + 1024);

/** A computed array that is kept for later transforms. */
function remembered(key: string, make: () => NDArray): NDArray {
  let node = tables.get(key);
  if (!node) {
    scope(() => {
      const table = make().copy().compute().node();
      table.readers++;
      node = tables.set(key, table);
    });
  }
  const { shape, dtype } = node as Lazy;
  return fromNode(stridedNode(node as Lazy, shape, denseStrides(shape, dtype.itemsize)));
}

/** `exp(-2πi k / n)` for the `k` of each of `count` places, as `[2, count]`. */
export const rootsTable = (
  name: string,
  dtype: DType,
  count: number,
  n: number,
  kAt: (at: number) => number,
): NDArray =>
  remembered(`${name} ${dtype} ${count} ${n}`, () => {
    const roots = new Float64Array(newBuffer(16 * count));
    for (let at = 0; at < count; at++) [roots[at], roots[count + at]] = unitRoot(kAt(at), n);
    return array(roots, dtype).reshape(2, count);
  });

export const multiplied = ([a, b]: Parts, [c, d]: Parts): Parts => [a.mul(c).sub(b.mul(d)), a.mul(d).add(b.mul(c))];
export const swapped = ([re, im]: Parts): Parts => [im, re];
export const eachPart = ([re, im]: Parts, change: (part: NDArray) => NDArray): Parts => [change(re), change(im)];
/** A table's two rows, to broadcast along the middle axis. */
export const partsIn = (table: NDArray): Parts => [table.at(0, ':', null), table.at(1, ':', null)];

/** Cut, or padded with zeros, to `length` along the middle axis. */
export function fitted(part: NDArray, length: number): NDArray {
  const missing = length - part.shape[1];
  return missing > 0
    ? concatenate([part, zeros(part.shape.with(1, missing), part.dtype)], 1)
    : missing < 0
      ? part.at(':', slice(length))
      : part;
}

/** Each pass goes through memory, so small radices share one where that adds little arithmetic. */
function merged(radices: readonly number[]): number[] {
  const [least, ...rest] = radices.toSorted((a, b) => a - b);
  const at = rest.findLastIndex((radix) => MERGED.includes(least * radix));
  return at < 0 ? [...radices] : merged(rest.with(at, least * rest[at]));
}

/** The first and the last radix bound the lanes of the passes between them, so those should fill whole vectors. */
function inOrder(radices: readonly number[]): number[] {
  const [whole, others] = [true, false].map((isWhole) => radices.filter((radix) => (radix % 8 === 0) === isWhole));
  return whole.length < 2 ? [...whole, ...others] : [...whole.slice(1), ...others, whole[0]];
}

/** Nothing if a prime factor is too large for one pass. */
function radicesOf(length: number): number[] | undefined {
  const radices: number[] = [];
  let rest = length;
  for (const radix of [8, 4, 2, ...Array.from({ length: (MAX_RADIX - 1) / 2 }, (_, at) => 2 * at + 3)])
    for (; rest % radix === 0; rest /= radix) radices.push(radix);
  return rest === 1 ? inOrder(merged(radices)) : undefined;
}

/** The least length from `least` on that has no factors but 2, 3 and 5. */
function smoothLength(least: number): number {
  let best = Infinity;
  for (let fives = 1; fives < 2 * least; fives *= 5)
    for (let odd = fives; odd < 2 * least; odd *= 3)
      best = Math.min(best, odd * 2 ** Math.max(3, Math.ceil(Math.log2(least / odd))));
  return best;
}

/**
 * After each pass there are `rest` transforms of the length `done`. The former lie innermost for as long as they fill
 * the SIMD lanes, which then share each twiddle. So the one transposition comes late, and stays within a few cache lines.
 */
function byPasses(parts: Parts, radices: readonly number[]): Parts {
  const [{ dtype, shape }] = parts;
  const [outer, length, inner] = shape;
  const view = (node: Lazy, offset: number, extents: Shape, strides: readonly number[]): Lazy =>
    nodeOf(
      { kind: 'view', offset: offset * dtype.itemsize, strides: strides.map((stride) => stride * dtype.itemsize) },
      dtype,
      extents,
      [node],
    );
  let planes = parts.map((part): [Lazy, number] => [part.node(), 0]);
  let [done, frequencyStride, restStride, innerStride] = [1, 0, inner, 1];
  for (const radix of radices) {
    const rest = length / done / radix;
    const order = rest * inner < Math.min(done, LANES) ? [0, 3, 4, 1, 2] : [0, 1, 2, 3, 4];
    const arranged = (values: readonly number[]): number[] => order.map((at) => values[at]);
    const extents = arranged([outer, radix, done, rest, inner]);
    const sources = planes.map(([node, offset]) =>
      view(
        node,
        offset,
        extents,
        arranged([length * inner, rest * restStride, frequencyStride, restStride, innerStride]),
      ),
    );
    if (done > 1) {
      const count = done;
      const twiddles = rootsTable(
        `twiddles ${radix}`,
        dtype,
        radix * count,
        radix * count,
        (at) => Math.floor(at / count) * (at % count),
      ).node();
      const stored = twiddles.kind === 'view' ? twiddles.sources[0] : twiddles;
      sources.push(...[0, radix * done].map((offset) => view(stored, offset, extents, arranged([0, done, 1, 0, 0]))));
    }
    const pass = nodeOf({ kind: 'butterfly', axis: order.indexOf(1) }, dtype, [2, ...extents], sources);
    const strides = denseStrides(extents, 1);
    planes = [
      [pass, 0],
      [pass, sizeOf(shape)],
    ];
    done *= radix;
    [frequencyStride, restStride, innerStride] = [2, 3, 4].map((axis) => strides[order.indexOf(axis)]);
    if (done === length) {
      const [re, im] = planes.map(([node, offset]) =>
        view(node, offset, shape, [length * inner, frequencyStride, innerStride]),
      );
      return [fromNode(re), fromNode(im)];
    }
  }
  return parts;
}

/** Bluestein's method: any transform is a convolution with a chirp, and that can be of a convenient length. */
function byChirp(parts: Parts): Parts {
  const [{ dtype, shape }] = parts;
  const [length, padded] = [shape[1], smoothLength(2 * shape[1] - 1)];
  const square = (k: number): number =>
    k < 2 ** 26 ? (k * k) % (2 * length) : Number(BigInt(k) ** 2n % BigInt(2 * length));
  const chirp = partsIn(rootsTable('chirp', dtype, length, 2 * length, square));
  const filter = remembered(`filter ${dtype} ${length}`, () => {
    const wrapped = eachPart([chirp[0], chirp[1].neg()], (part) =>
      concatenate([fitted(part.at(null), padded - length + 1), part.at(null, ':0:-1')], 1),
    );
    return stack(forward(wrapped)).reshape(2, padded).div(padded);
  });
  const spectrum = forward(eachPart(multiplied(parts, chirp), (part) => fitted(part, padded)));
  const convolved = swapped(forward(swapped(multiplied(spectrum, partsIn(filter)))));
  return multiplied(
    eachPart(convolved, (part) => fitted(part, length)),
    chirp,
  );
}

/** Without scaling. With the parts swapped before and after, it is the inverse. */
export function forward(parts: Parts): Parts {
  const radices = radicesOf(parts[0].shape[1]);
  return parts[0].size === 0 ? parts : radices ? byPasses(parts, radices) : byChirp(parts);
}
