// Masked elements count as missing values, as NaN does.

import { refuse } from '../../compiler/errors.js';
import { type DType, float64, isReal } from '../../compiler/types/dtype.js';
import { denseStrides } from '../../compiler/types/shape.js';
import type { Lazy } from '../../runtime/graph/lazy.js';
import { numberOf } from '../array/arguments/integers.js';
import { fromMask, fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { stridedNode } from '../array/nodes/views.js';
import type { ArrayLike, Made } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { MaskedArray } from '../ma/masked-array.js';
import { maskFor } from '../ma/masks.js';
import { broadcast_to } from '../operations/shape/broadcast.js';
import { where } from '../operations/ufuncs/where.js';
import '../ma/methods.js';
/** Whatever holds values, of which some may be masked. */
export type Series = ArrayLike | MaskedArray;

/** An array, or a masked one if the values were. */
export type Like<V> = V extends MaskedArray ? MaskedArray : NDArray;

export interface Gappy {
  readonly data: NDArray;
  readonly mask: NDArray | undefined;
}

export const gappy = (value: unknown): Gappy =>
  value instanceof MaskedArray ? { data: value.data, mask: value.mask } : { data: toArray(value), mask: undefined };

/** Where there is NaN or NaT, or a mask. Nothing if there cannot be. */
export function missingIn({ data, mask }: Gappy): NDArray | undefined {
  const isBlank = 'fcmM'.includes(data.dtype.kind) ? data.ne(data) : undefined;
  return mask && isBlank ? mask.or(isBlank) : (mask ?? isBlank);
}

export const maskedWhere = (data: NDArray, mask: NDArray): MaskedArray =>
  new MaskedArray(data, maskFor(data, broadcast_to(mask, data.shape)));

/** Real numbers as doubles, with NaN where they are masked, and the dtype for results. */
export function doublesIn(name: string, value: unknown): [doubles: NDArray, dtype: DType] {
  const { data, mask } = gappy(value);
  if (!isReal(data.dtype))
    refuse('TypeError', `${name} takes real numbers, not ${data.dtype}; choose a field, or cast them`);
  const doubles = data.astype(float64);
  return [mask ? where(mask, NaN, doubles) : doubles, data.dtype.kind === 'f' ? data.dtype.native : float64];
}

/** The elements as they are now, for an object that outlives scopes and writes. */
export class Kept {
  readonly #node: Lazy;
  /** Set for a selection `x[mask]`, which stays one. */
  readonly #mask: Lazy | undefined;

  constructor(a: NDArray) {
    this.#node = a.masked?.data ?? a.node();
    this.#mask = a.masked?.mask;
    for (const node of [this.#node, this.#mask]) node?.addReader();
  }

  get array(): Made {
    if (this.#mask) return fromMask(this.#node, this.#mask);
    const { shape, dtype } = this.#node;
    return fromNode(stridedNode(this.#node, shape, denseStrides(shape, dtype.itemsize)));
  }
}

export function fractionOf(q: unknown): number {
  const fraction = numberOf('q', q);
  return fraction >= 0 && fraction <= 1 ? fraction : refuse('ValueError', `q must lie in 0..1, not ${fraction}`);
}
