// Splits a pending graph into what a plan depends on, its structure, and what only a run does: memory and numbers.
import { type Node, type Op, pushTokens, type Token } from '../../compiler/graph/node.js';
import type { DType } from '../../compiler/types/dtype.js';
import { denseStrides, sameShape } from '../../compiler/types/shape.js';
import { type Lazy, newVisit } from '../graph/lazy.js';
import { MAX_ELEMENTS } from '../memory/memory.js';

/** Memory that a plan reads: `node` itself, or a view on it that starts at `offset`. */
export interface Input {
  readonly node: Lazy;
  readonly source: Lazy;
  readonly offset: number;
  readonly strides: readonly number[] | undefined;
}

const holdsMemory = (kind: string): boolean => kind === 'stored' || kind === 'old' || kind === 'parameter';

/** The input that `node` is, if it is one. A view's offset stays out of the plan, so that all rows share one. */
export function asInput(node: Lazy): Input | undefined {
  const { op } = node;
  const { kind } = op;
  if (kind !== 'view') return holdsMemory(kind) ? { node, source: node, offset: 0, strides: undefined } : undefined;
  const source = node.sources[0];
  return holdsMemory(source.op.kind) ? { node, source, offset: op.offset, strides: op.strides } : undefined;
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
function isAligned({ address, block }: Lazy, offset: number, { word: { itemsize } }: DType): boolean {
  return (address + offset) % itemsize === 0 && (!block || block.address + block.bytes <= MAX_ELEMENTS * itemsize);
}

const isScalar = (kind: string): boolean => kind === 'value';

/** A graph, taken apart for the plan cache. */
export class Capture {
  /** Each node after its sources. */
  readonly nodes: Lazy[] = [];
  readonly inputs: Input[] = [];
  /** The `value` and `number` nodes. */
  readonly scalars: Lazy[] = [];
  /** The structure. Equal tokens mean an equal plan. */
  readonly tokens: Token[] = [];
  /** Whether some input is an old version, and whether some array here has been computed in passing before. */
  readsOld = false;
  repeatsWork = false;
  private readonly visit = newVisit();

  constructor(readonly roots: readonly Lazy[]) {
    for (let at = 0; at < roots.length; at++) this.tokens.push(this.placeOf(roots[at]));
  }

  /** The roots as the compiler takes them. Valid until the next capture. */
  graph(): Node[] {
    const graph: Node[] = [];
    for (const node of this.nodes) {
      const op = this.opOf(node);
      const sources = op.kind === 'input' ? [] : node.sources.map(({ place }) => graph[place]);
      graph.push({ op, dtype: node.dtype, shape: node.shape, sources });
    }
    return this.roots.map(({ place }) => graph[place]);
  }

  /** Recursion is safe here, since `growth.ts` bounds the size of a graph. */
  private placeOf(node: Lazy): number {
    if (node.visit === this.visit) return node.place;
    const { tokens } = this;
    const { sources, shape } = node;
    const input = asInput(node);
    node.visit = this.visit;
    if (input) {
      node.place = this.twinOf(input);
      if (node.place >= 0) return node.place;
      this.addInput(input);
    } else if (isScalar(node.op.kind)) {
      this.scalars.push(node);
      tokens.push('argument');
    } else {
      for (let at = 0; at < sources.length; at++) this.placeOf(sources[at]);
      pushTokens(node.op as Op, tokens);
      for (let at = 0; at < sources.length; at++) tokens.push(sources[at].place);
      if (node.timesFused > 0 && node.held) this.repeatsWork = true;
    }
    // No place or length is negative, so this cannot be mistaken for one.
    tokens.push(-1 - shape.length, node.dtype.id);
    for (let axis = 0; axis < shape.length; axis++) tokens.push(shape[axis]);
    node.place = this.nodes.push(node) - 1;
    return node.place;
  }

  private twinOf(input: Input): number {
    if (!input.strides) return -1;
    return this.inputs.find((other) => isSame(input, other))?.node.place ?? -1;
  }

  private addInput(input: Input): void {
    const { source, strides } = input;
    this.inputs.push(input);
    if (source.kind === 'old') this.readsOld = true;
    this.tokens.push('input', isAligned(source, input.offset, input.node.dtype), strides ? strides.length : -1);
    if (strides) for (let axis = 0; axis < strides.length; axis++) this.tokens.push(strides[axis]);
  }

  private opOf(node: Lazy): Op {
    if (isScalar(node.op.kind)) return { kind: 'argument', slot: this.scalars.indexOf(node) };
    const slot = this.inputs.findIndex((input) => input.node === node);
    if (slot < 0) return node.op as Op;
    const { source, offset, strides = denseStrides(node.shape, node.dtype.itemsize) } = this.inputs[slot];
    return { kind: 'input', slot, strides, aligned: isAligned(source, offset, node.dtype) };
  }
}
