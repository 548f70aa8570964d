// Casts and ufuncs on records go field by field.

import { refuse } from '../../compiler/errors.js';
import { bool, type DType, type Field, fieldsOf } from '../../compiler/types/dtype.js';
import { promote } from '../../compiler/types/promotion.js';
import { bounded } from '../../runtime/evaluate/growth.js';
import { borrowing, Lazy } from '../../runtime/graph/lazy.js';
import { allAxes } from '../array/arguments/integers.js';
import { constantNode } from '../array/arguments/scalars.js';
import { numericFields } from '../array/fields.js';
import type { KindRules } from '../array/kinds.js';
import { convertNode } from '../array/nodes/cast.js';
import { fieldNodes, packNode, partNode, recordsOf } from '../array/nodes/parts.js';
import { reduceNode } from '../array/nodes/reduce.js';
import { commonShape, reshapeNode } from '../array/nodes/views.js';
import { showNames } from '../array/values/write.js';
import { recordKeys } from '../operations/sorting/keys.js';
import { buildUfunc } from '../operations/ufuncs/build.js';
import type { Operand } from '../operations/ufuncs/operands.js';
import { castRaw } from './text.js';

/** `node` with axes of length 1 after its first `rank`, so that it has `extra` more and broadcasts against a subarray. */
function spread(node: Lazy, rank: number, extra: number): Lazy {
  const missing = Math.max(0, rank + extra - node.shape.length);
  return reshapeNode(node, node.shape.toSpliced(rank, 0, ...new Array<number>(missing).fill(1)));
}

/** Fields go by position, as in NumPy. Anything that is not a record goes to every field. */
function convertToRecords(node: Lazy, dtype: DType): Lazy {
  const sources = node.dtype.names && fieldNodes(node);
  const columns = (fieldsOf(dtype) ?? []).map((field, at) =>
    spread(sources?.[at] ?? node, node.shape.length, field.dtype.shape.length),
  );
  return borrowing(columns, () => packNode(dtype, node.shape, columns));
}

function equalRecords(a: Lazy, b: Lazy): Lazy {
  const shape = commonShape([a.shape, b.shape]);
  const [first, second] = [a, b].map(fieldNodes);
  const equal = first.map((field, at) => {
    const each = buildUfunc('equal', [field, second[at]]);
    return each.shape.length === shape.length
      ? each
      : reduceNode('logical_and', each, allAxes(each.shape.length).slice(shape.length));
  });
  return equal.reduce((all, each) => bounded(buildUfunc('logical_and', [all, each])), constantNode(1, bool, shape));
}

function recordUfunc(name: string, operands: readonly Operand[]): Lazy | undefined {
  const nodes = operands.filter((operand) => operand instanceof Lazy);
  const records = nodes.filter(({ dtype }) => dtype.names);
  const [{ dtype }] = records;
  if (records.length === 2 && JSON.stringify(dtype.names) !== JSON.stringify(records[1].dtype.names)) {
    refuse(
      'TypeError',
      `${name} needs records with the same fields, but got ${showNames(dtype)} and ${showNames(records[1].dtype)}`,
    );
  }
  if (name === 'equal' || name === 'not_equal') {
    if (records.length < 2) return undefined;
    promote(records.map((each) => each.dtype));
    return buildUfunc(name, [equalRecords(records[0], records[1]), 1]);
  }
  const [fields] = records.map((each) => numericFields(name, each.dtype));
  const parts = operands.map((operand) =>
    records.includes(operand as Lazy) ? fieldNodes(operand as Lazy) : undefined,
  );
  const columns = fields.map((_, at) => {
    const extra = Math.max(...records.map((each) => (fieldsOf(each.dtype) as readonly Field[])[at].dtype.shape.length));
    return buildUfunc(
      name,
      operands.map((operand, side) =>
        operand instanceof Lazy ? spread(parts[side]?.[at] ?? operand, operand.shape.length, extra) : operand,
      ),
    );
  });
  return recordsOf(dtype.names as string[], columns, commonShape(nodes.map(({ shape }) => shape)));
}

/** Records of one field cast as that field does. */
function castRecords(node: Lazy, dtype: DType): Lazy {
  if (dtype.names) return convertToRecords(node, dtype);
  const [{ dtype: field, offset }] = fieldsOf(node.dtype) as readonly Field[];
  return convertNode(partNode(node, field.base, offset), dtype);
}

export const RECORDS: KindRules = {
  ufunc: recordUfunc,
  cast: (node, dtype) => castRaw(node, dtype) ?? castRecords(node, dtype),
  sortKeys: (a) => recordKeys(a, []),
};
