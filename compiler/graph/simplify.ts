import { isEqual } from '../sizes/guards.js';
import { areEqual, coalesced, productOf } from '../sizes/shapes.js';
import { dependsOnOrder } from '../ufuncs/reducers.js';
import { ufunc } from '../ufuncs/table.js';
import { type Node, pushTokens, type Token, topologicalOrder } from './node.js';

/** Gives a node that holds the same bits as `node`, or nothing if the rule does not apply. */
type Rule = (node: Node) => Node | undefined;

const RULES: Readonly<Record<string, Rule>> = {
  'cast(x) → x, for the same dtype': ({ op, dtype, sources }) =>
    op.kind === 'cast' && sources[0].dtype === dtype ? sources[0] : undefined,
  'view(x) → x, for all of x in order': (node) =>
    isReshape(node) && areEqual(node.shape, node.sources[0].shape) ? node.sources[0] : undefined,
  'reduce(reshape(x)) → reduce(x), over all axes and in any order': (node) => {
    if (node.op.kind !== 'reduce' || node.shape.length > 0 || !isReshape(node.sources[0])) return undefined;
    if (dependsOnOrder(node.op.name, node.dtype.scalar)) return undefined;
    const [data] = node.sources[0].sources;
    return { ...node, op: { ...node.op, axes: data.shape.map((_, axis) => axis) }, sources: [data] };
  },
  'reduce(nothing) → identity': (node) => {
    if (node.op.kind !== 'reduce' || node.shape.includes(0) || !node.sources[0].shape.includes(0)) return undefined;
    const value = ufunc(node.op.name).neutral?.(node.dtype.scalar) ?? 0;
    return { ...node, op: { kind: 'constant', value }, sources: [] };
  },
};

function isReshape({ op, dtype, shape, sources }: Node): boolean {
  if (op.kind !== 'view' || op.offset !== 0 || dtype !== sources[0].dtype) return false;
  const isDense = coalesced(shape, op.strides).strides.every((stride, at) => at === 0 && stride === dtype.itemsize);
  return isDense && isEqual(productOf(shape), productOf(sources[0].shape));
}

const ALL_RULES = Object.values(RULES);

function rewrite(node: Node): Node {
  for (const rule of ALL_RULES) {
    const simpler = rule(node);
    if (simpler) return rewrite(simpler);
  }
  return node;
}

/** Applies the rewrites that keep every bit, and makes equal nodes one, so that shared work is done once. */
export function simplify(roots: readonly Node[]): Node[] {
  const ids = new Map<Node, number>();
  const byKey = new Map<string, Node>();

  function intern(node: Node): Node {
    if (ids.has(node)) return node;
    const sources = node.sources.map(intern);
    const tokens: Token[] = [node.dtype.id, node.shape.join('x'), sources.map((source) => ids.get(source)).join('+')];
    pushTokens(node.op, tokens);
    const key = tokens.join();
    const unique = byKey.get(key) ?? { ...node, sources };
    byKey.set(key, unique);
    if (!ids.has(unique)) ids.set(unique, ids.size);
    return unique;
  }

  const replaced = new Map<Node, Node>();
  const replacement = (node: Node): Node => replaced.get(node) ?? node;
  for (const node of topologicalOrder(roots)) {
    replaced.set(node, intern(rewrite({ ...node, sources: node.sources.map(replacement) })));
  }
  // Each root needs memory of its own, even where it equals an input or another root.
  return roots
    .map(replacement)
    .map((root, i, all) => (root.op.kind === 'input' || all.indexOf(root) < i ? copyOf(root) : root));
}

const copyOf = (node: Node): Node =>
  node.op.kind === 'compress' ? { ...node } : { ...node, op: { kind: 'cast' }, sources: [node] };
