import { bool } from '../../../compiler/types/dtype.js';
import { bounded } from '../../../runtime/evaluate/growth.js';
import type { Lazy } from '../../../runtime/graph/lazy.js';
import { allAxes } from '../../array/arguments/integers.js';
import { constantNode } from '../../array/arguments/scalars.js';
import { castNode } from '../../array/nodes/cast.js';
import { fieldNodes } from '../../array/nodes/parts.js';
import { reduceNode } from '../../array/nodes/reduce.js';
import { buildUfunc } from './build.js';

/** Whether each element is not zero. A record is not if any of its fields is not. */
export function truthNode(node: Lazy): Lazy {
  if (!node.dtype.names) return castNode(node, bool);
  const anyIn = (field: Lazy): Lazy =>
    reduceNode('logical_or', truthNode(field), allAxes(field.shape.length).slice(node.shape.length));
  return fieldNodes(node).reduce(
    (any, field) => bounded(buildUfunc('logical_or', [any, anyIn(field)])),
    constantNode(0, bool, node.shape),
  );
}
