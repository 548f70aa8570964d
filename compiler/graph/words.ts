// The rest of the compiler knows only real numbers. An element of any other dtype is a row of words: two floats for a
// complex number, a code for each character, the bytes of a record. So such a node gains a last axis, and only moves.
import { invariant } from '../errors.js';
import { stridesOf } from '../sizes/shapes.js';
import { mul } from '../sizes/size.js';
import { isReal, widthOf } from '../types/dtype.js';
import { type Node, topologicalOrder } from './node.js';

/** `node` with a last axis of length 1, so that it broadcasts over the words of an element. */
function overWords(node: Node): Node {
  const shape = [...node.shape, 1];
  return {
    op: { kind: 'view', offset: 0, strides: stridesOf(shape, node.dtype.itemsize) },
    dtype: node.dtype,
    shape,
    sources: [node],
  };
}

function widened(node: Node, sources: readonly Node[]): Pick<Node, 'op' | 'sources'> {
  const { op, dtype } = node;
  const width = widthOf(dtype);
  switch (op.kind) {
    case 'input':
    case 'view':
      return { op: { ...op, strides: [...op.strides, dtype.word.itemsize] }, sources };
    case 'gather':
    case 'write': {
      const strides = [...op.strides.map((stride) => mul(stride, width)), 1];
      const lookups = op.lookups.map((lookup) => ({ ...lookup, stride: mul(lookup.stride, width) }));
      return {
        op: { ...op, strides, lookups },
        sources: sources.map((source, at) => (at < sources.length - lookups.length ? source : overWords(source))),
      };
    }
    case 'ufunc':
      invariant(op.name === 'where', 'only real numbers are computed with');
      return { op, sources: sources.with(0, overWords(sources[0])) };
    default:
      invariant(
        ['argument', 'buffer', 'cast', 'concatenate', 'constant', 'pack', 'previous'].includes(op.kind),
        `a ${op.kind} node is of real numbers`,
      );
      return { op, sources };
  }
}

/** The same graph, and the same bytes, in real dtypes alone. */
export function inWords(roots: readonly Node[]): readonly Node[] {
  const order = topologicalOrder(roots);
  if (order.every(({ dtype }) => isReal(dtype))) return roots;
  const rewritten = new Map<Node, Node>();
  const replacement = (node: Node): Node => rewritten.get(node) as Node;
  for (const node of order) {
    const { dtype, shape } = node;
    const sources = node.sources.map(replacement);
    rewritten.set(
      node,
      isReal(dtype)
        ? { ...node, sources }
        : { ...widened(node, sources), dtype: dtype.word, shape: [...shape, widthOf(dtype)] },
    );
  }
  return roots.map(replacement);
}
