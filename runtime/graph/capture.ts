// Splits a pending graph into what a plan depends on, its structure, and what only a run does: memory and numbers.
import { type Node, type Op, pushTokens, type Token } from '../../compiler/graph/node.js';
import { denseStrides, sameShape } from '../../compiler/graph/shape.js';
import type { DType } from '../../compiler/types/dtype.js';
import { MAX_ELEMENTS } from '../memory/memory.js';
import type { Lazy } from './lazy.js';

/** Memory that a plan reads: `node` itself, or a view on it that starts at `offset`. */
export interface Input {
  readonly node: Lazy;
  readonly source: Lazy;
  readonly offset: number;
  readonly strides: readonly number[] | undefined;
}

const holdsMemory = ({ op: { kind } }: Lazy): boolean => kind === 'stored' || kind === 'stale' || kind === 'parameter';

/** The input that `node` is, if it is one. A view's offset stays out of the plan, so that all rows share one. */
export function asInput(node: Lazy): Input | undefined {
  if (holdsMemory(node)) return { node, source: node, offset: 0, strides: undefined };
  const { op, sources } = node;
  return op.kind === 'view' && holdsMemory(sources[0])
    ? { node, source: sources[0], offset: op.offset, strides: op.strides }
    : undefined;
}

function isSame(a: Input, b: Input): boolean {
  if (a.source !== b.source || a.offset !== b.offset || a.node.dtype !== b.node.dtype) return false;
  return (
    a.strides !== undefined &&
    b.strides !== undefined &&
    sameShape(a.strides, b.strides) &&
    sameShape(a.node.shape, b.node.shape)
  );
}

/** Whether a typed array can address elements from `offset` on. Otherwise JavaScript goes through a DataView. */
export function isAligned({ op, address, block }: Lazy, offset: number, { itemsize }: DType): boolean {
  if (op.kind === 'parameter') return op.alignment >= itemsize && offset % itemsize === 0;
  return (address + offset) % itemsize === 0 && (!block || block.address + block.bytes <= MAX_ELEMENTS * itemsize);
}

let visits = 0;

export class Capture {
  /** Each node after its sources. */
  readonly nodes: Lazy[] = [];
  readonly inputs: Input[] = [];
  /** The `value` and `number` nodes. */
  readonly scalars: Lazy[] = [];
  /** The structure. Equal tokens mean an equal plan. */
  readonly tokens: Token[] = [];
  private readonly ops: Op[] = [];

  constructor(readonly roots: readonly Lazy[]) {
    const visit = ++visits;
    const stack = roots.slice().reverse();
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      const height = stack.length;
      const input = node.visit === visit ? undefined : asInput(node);
      if (node.visit !== visit && !input) {
        for (let at = node.sources.length - 1; at >= 0; at--)
          if (node.sources[at].visit !== visit) stack.push(node.sources[at]);
      }
      if (stack.length > height) continue;
      stack.pop();
      if (node.visit !== visit) this.add(node, input);
      node.visit = visit;
    }
    for (const root of roots) this.tokens.push(root.place);
  }

  /** The roots as the compiler takes them. Valid until the next capture. */
  graph(): Node[] {
    const graph: Node[] = [];
    for (const [at, { dtype, shape, sources }] of this.nodes.entries()) {
      const op = this.ops[at];
      graph.push({ op, dtype, shape, sources: op.kind === 'input' ? [] : sources.map(({ place }) => graph[place]) });
    }
    return this.roots.map(({ place }) => graph[place]);
  }

  private add(node: Lazy, input: Input | undefined): void {
    const { tokens } = this;
    const twin = input && this.inputs.find((other) => isSame(input, other));
    if (twin) {
      node.place = twin.node.place;
      return;
    }
    const op = this.opOf(node, input);
    node.place = this.nodes.push(node) - 1;
    this.ops.push(op);
    tokens.push(node.dtype.id, node.shape.length);
    for (const extent of node.shape) tokens.push(extent);
    pushTokens(op, tokens);
    if (!input) for (const { place } of node.sources) tokens.push(place);
    tokens.push(-1);
  }

  private opOf(node: Lazy, input: Input | undefined): Op {
    if (input) {
      const strides = input.strides ?? denseStrides(node.shape, node.dtype.itemsize);
      return {
        kind: 'input',
        slot: this.inputs.push(input) - 1,
        strides,
        aligned: isAligned(input.source, input.offset, node.dtype),
      };
    }
    const { op } = node;
    return op.kind === 'value' || op.kind === 'number'
      ? { kind: 'argument', slot: this.scalars.push(node) - 1 }
      : (op as Op);
  }
}
