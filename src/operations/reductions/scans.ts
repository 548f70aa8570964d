import { refuse } from '../../../compiler/errors.js';
import type { NumberName } from '../../../compiler/types/dtype.js';
import { copyOf, type Lazy, nodeOf } from '../../../runtime/graph/lazy.js';
import { axisOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import type { DTypeLike } from '../../array/dtypes/spelling.js';
import { fromNode, made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { castNode } from '../../array/nodes/cast.js';
import { reshapeNode } from '../../array/nodes/views.js';
import { overridden } from '../../array/override.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Made } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { deliver } from '../ufuncs/deliver.js';
import { scanComposite } from './composite.js';
import { isComposite, reductionDType } from './reduce.js';

/** The keywords of a running total. */
export interface ScanOptions {
  axis?: number | null;
  dtype?: DTypeLike | null;
  out?: NDArray | null;
}

export const ACCUMULATE = signature<ScanOptions>()(['axis', 'dtype', 'out']);

function scan(name: string, data: Lazy, axis: number, options: ScanOptions): Made {
  if (isComposite(data, options))
    return scope(() => scanComposite(name, fromNode(copyOf(data)), { ...options, axis }, accumulate));
  const dtype = reductionDType(name, data.dtype, options);
  const node = nodeOf({ kind: 'scan', name, axis: axisOf(axis, data.shape.length) }, dtype, data.shape, [
    castNode(data, dtype),
  ]);
  return options.out ? made(deliver(node, options.out, 'unsafe')) : fromNode(node);
}

export function accumulate(name: string, array: unknown, options: ScanOptions): Made {
  const data = toArray(array).node();
  if (data.shape.length === 0) refuse('TypeError', `${name}.accumulate needs an array with at least one axis`);
  if (options.axis === null && data.shape.length > 1)
    refuse('ValueError', `${name}.accumulate runs along one axis; name it`);
  return scan(name, data, options.axis ?? 0, options);
}

function cumulative(name: string, array: unknown, options: ScanOptions): Made {
  const other = overridden(name === 'add' ? 'cumsum' : 'cumprod', array, options);
  if (other) return other;
  const a = toArray(array);
  const isFlat = options.axis === undefined || options.axis === null || a.ndim === 0;
  return scan(name, isFlat ? reshapeNode(a.node(), [a.size]) : a.node(), options.axis ?? 0, options);
}

/** The running sum along `axis`, or of the flattened array. It adds in order, so it has NumPy's bits. */
export const cumsum = (a: ArrayLike, ...rest: Rest<typeof ACCUMULATE>): NDArray<NumberName> =>
  cumulative('add', a, ACCUMULATE('cumsum', rest));

/** The running product along `axis`, or of the flattened array. */
export const cumprod = (a: ArrayLike, ...rest: Rest<typeof ACCUMULATE>): NDArray<NumberName> =>
  cumulative('multiply', a, ACCUMULATE('cumprod', rest));
