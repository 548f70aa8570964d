import type { SweepCall } from '../../../compiler/sweeps/table.js';
import type { DType } from '../../../compiler/types/dtype.js';
import type { Shape } from '../../../compiler/types/shape.js';
import { nodeOf } from '../../../runtime/graph/lazy.js';
import { fromNode } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import type { Made } from '../../array/types.js';

/** The procedure `name` along `axis`. The result has the shape of the first source, unless it is given. */
export function swept(
  call: Pick<SweepCall, 'name'> & Partial<SweepCall>,
  dtype: DType,
  sources: readonly NDArray[],
  shape: Shape = sources[0].shape,
): Made {
  const { name, axis = 0, settings = [], formula = '' } = call;
  const nodes = sources.map((source) => source.node());
  return fromNode(nodeOf({ kind: 'sweep', name, axis, settings, formula }, dtype, shape, nodes));
}
