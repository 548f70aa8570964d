// Masked elements count as missing values, as NaN does.

import { refuse } from '../../compiler/errors.js';
import { bool, type DType, float64, isReal, object_ } from '../../compiler/types/dtype.js';
import { denseStrides } from '../../compiler/types/shape.js';
import type { Lazy } from '../../runtime/graph/lazy.js';
import { axisOf, numberOf } from '../array/arguments/integers.js';
import { selectionIn } from '../array/core.js';
import { fromMask, fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { stridedNode } from '../array/nodes/views.js';
import type { ArrayLike, Made } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { MaskedArray } from '../ma/masked-array.js';
import { maskFor } from '../ma/masks.js';
import { frombuffer } from '../operations/bytes.js';
import { zeros } from '../operations/creation/filled.js';
import { columnsOf } from '../operations/grouping/numbering.js';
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

function blanksIn(data: NDArray): NDArray | undefined {
  const { kind, names } = data.dtype;
  if (names && data.ndim === 1)
    return columnsOf(data)
      .map(blanksIn)
      .reduce((a, b) => (a && b ? a.or(b) : (a ?? b)), undefined);
  if (kind !== 'O') return 'fcmM'.includes(kind) ? data.ne(data) : undefined;
  const flags = Uint8Array.from(data.ravel().tolist() as unknown[], (value) => Number(Number.isNaN(value ?? NaN)));
  return frombuffer(flags, bool).reshape(data.shape);
}

/** Objects that have an order, since some other stands wherever one is `missing`. */
export function comparable(data: NDArray): NDArray {
  const missing = data.dtype.kind === 'O' && data.size > 0 ? blanksIn(data) : undefined;
  if (!missing) return data;
  return missing.all().item()
    ? zeros(data.shape).astype(object_)
    : where(missing, data.ravel().at([missing.argmin().item()]), data);
}

/** The axis of a call that has no flat form. */
export const lineAxis = (name: string, axis: unknown, ndim: number): number =>
  axis === null
    ? refuse('TypeError', `${name} works along one axis, not null; ravel the array first`)
    : axisOf(axis ?? -1, ndim);

/** Where there is NaN, NaT or a null object, or a mask. Nothing if there cannot be. */
export function missingIn({ data, mask }: Gappy): NDArray | undefined {
  const isBlank = blanksIn(data);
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
    this.#node = selectionIn(a)?.data ?? a.node();
    this.#mask = selectionIn(a)?.mask;
    for (const node of [this.#node, this.#mask]) if (node) node.readers++;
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
