// What kernels compute, in words. Only explanations read it.

import { type Node, topologicalOrder } from './graph/node.js';
import type { Description, Operation } from './plan.js';
import { valueIn } from './sizes/size.js';
import { showShape } from './types/shape.js';
import { isFormula } from './ufuncs/formula.js';

function nameOf({ op }: Node): string {
  if (op.kind === 'reduce' || op.kind === 'scan' || op.kind === 'scatter') return `${op.name}.${op.kind}`;
  if (op.kind === 'ufunc') return isFormula(op.name) ? 'formula' : op.name;
  return op.kind === 'sweep' ? op.name : op.kind;
}

/** Describes the kernels that store each of `groups`, down to the nodes that are in memory. */
export function describeKernels(
  groups: readonly (readonly Node[])[],
  roots: readonly Node[],
  inputs: number,
  values: readonly number[],
): Description[] {
  const stored = new Set(groups.flat());
  const isStored = (node: Node): boolean => stored.has(node);
  const shapeOf = ({ shape }: Node): string => showShape(shape.map((size) => valueIn(size, values)));
  const ids = new Map(
    topologicalOrder(roots).map((node, at) => [node, node.op.kind === 'input' ? node.op.slot : inputs + at]),
  );
  const idOf = (node: Node): number => ids.get(node) as number;
  const describe = (node: Node): Operation => {
    const { op, dtype, sources } = node;
    const isNumber = (op.kind === 'constant' || op.kind === 'argument') && !isStored(node);
    return {
      id: idOf(node),
      name: op.kind === 'constant' ? `${op.value}` : nameOf(node),
      type: isNumber ? undefined : `${dtype} ${shapeOf(node)}`,
      argument: op.kind === 'argument' ? op.slot : undefined,
      sources: sources.map(idOf),
      stored: isStored(node),
    };
  };
  return groups.map((results) => {
    const fused = new Set(results);
    for (const { sources } of fused)
      for (const source of sources) if (source.op.kind !== 'input' && !isStored(source)) fused.add(source);
    return {
      title: `${results.map((node) => `${nameOf(node)} ${node.dtype}`).join(', ')} ${shapeOf(results[0])}`,
      operations: [...fused].map(describe).sort((a, b) => a.id - b.id),
    };
  });
}
