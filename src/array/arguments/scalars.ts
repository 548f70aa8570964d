import { refuse } from '../../../compiler/errors.js';
import { type DType, isHalf } from '../../../compiler/types/dtype.js';
import type { Weak } from '../../../compiler/types/promotion.js';
import { isBig, type Scalar } from '../../../compiler/types/scalar.js';
import { NO_AXES } from '../../../compiler/types/shape.js';
import { type Lazy, nodeOf } from '../../../runtime/graph/lazy.js';
import { roundToHalf } from '../../../runtime/memory/elements.js';

/** A number that is not an array, and so has no dtype of its own. */
export type Bare = number | bigint;

export const isBare = (value: unknown): value is Bare => typeof value === 'number' || typeof value === 'bigint';

export const weakOf = (value: Bare): Weak =>
  typeof value === 'bigint' || (Number.isSafeInteger(value) && !Object.is(value, -0)) ? 'integer' : 'float';

/** How many values so many bytes hold. */
const SPANS = Array.from({ length: 9 }, (_, bytes) => 256 ** bytes);

/** `value` as an element of `dtype`, with any fraction cut off; nothing if it is out of range. */
export function tryFit(value: Scalar, dtype: DType): Scalar | undefined {
  const { kind, scalar, itemsize } = dtype;
  if (scalar === 'f64') return Number(value);
  if (kind === 'f') return isHalf(dtype) ? roundToHalf(Number(value)) : Math.fround(Number(value));
  if (kind === 'b') return Number(value) === 0 ? 0 : 1;
  const whole = typeof value === 'bigint' ? value : Math.trunc(value) + 0;
  const beyond = kind === 'i' ? SPANS[itemsize] / 2 : SPANS[itemsize];
  if (!(whole < beyond && whole >= (kind === 'i' ? -beyond : 0))) return undefined;
  return isBig(scalar) ? BigInt(whole) : Number(whole);
}

export function fit(value: Scalar, dtype: DType): Scalar {
  return (
    tryFit(value, dtype) ??
    refuse(
      Number.isNaN(value) ? 'ValueError' : 'OverflowError',
      `${value} is out of bounds for ${dtype.name}; use a wider dtype`,
    )
  );
}

/** A 0-d node for a number that may differ from run to run. */
export const scalarNode = (value: Bare, dtype: DType): Lazy =>
  nodeOf({ kind: 'value', value: fit(value, dtype) }, dtype.native, NO_AXES);

/** A node of one value that the plan may depend on. */
export function constantNode(value: Scalar, dtype: DType, shape: readonly number[] = NO_AXES): Lazy {
  return nodeOf({ kind: 'constant', value: fit(value, dtype.word) }, dtype, shape);
}
