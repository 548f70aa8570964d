// What kernels compute, in words. Only explanations read it.

import { type Node, topologicalOrder } from './graph/node.js';
import type { Operation } from './plan.js';
import { showShape } from './types/shape.js';
import { isFormula } from './ufuncs/formula.js';

function nameOf({ op }: Node): string {
  if (op.kind === 'reduce' || op.kind === 'scan' || op.kind === 'scatter') return `${op.name}.${op.kind}`;
  if (op.kind === 'ufunc') return isFormula(op.name) ? 'formula' : op.name;
  return op.kind === 'sweep' ? op.name : op.kind;
}

/** Names a kernel after the nodes that it stores. */
export const titleOf = (nodes: readonly Node[]): string =>
  `${nodes.map((node) => `${nameOf(node)} ${node.dtype}`).join(', ')} ${showShape(nodes[0].shape)}`;

/** Gives a function that lists what a kernel computes, from the nodes that it stores down to those in memory. */
export function operationLister(
  roots: readonly Node[],
  inputs: number,
  isStored: (node: Node) => boolean,
): (results: readonly Node[]) => Operation[] {
  const ids = new Map(
    topologicalOrder(roots).map((node, at) => [node, node.op.kind === 'input' ? node.op.slot : inputs + at]),
  );
  const idOf = (node: Node): number => ids.get(node) as number;
  const describe = (node: Node): Operation => {
    const { op, dtype, shape, sources } = node;
    const isNumber = (op.kind === 'constant' || op.kind === 'argument') && !isStored(node);
    return {
      id: idOf(node),
      name: op.kind === 'constant' ? `${op.value}` : nameOf(node),
      type: isNumber ? undefined : `${dtype} ${showShape(shape)}`,
      argument: op.kind === 'argument' ? op.slot : undefined,
      sources: sources.map(idOf),
      stored: isStored(node),
    };
  };
  return (results) => {
    const fused = new Set(results);
    for (const { sources } of fused)
      for (const source of sources) if (source.op.kind !== 'input' && !isStored(source)) fused.add(source);
    return [...fused].map(describe).sort((a, b) => a.id - b.id);
  };
}
