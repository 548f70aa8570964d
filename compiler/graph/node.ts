import type { ErrorName } from '../errors.js';
import type { Size } from '../sizes/size.js';
import type { SweepCall } from '../sweeps/table.js';
import type { DType } from '../types/dtype.js';
import type { Scalar } from '../types/scalar.js';

/** A refusal that only the data can show. The offending value goes between `before` and `after`. */
export interface Fault {
  readonly error: ErrorName;
  readonly before: string;
  readonly after: string;
  /** Ends the message. */
  readonly size?: Size;
}

export const outOfBounds = ({ axis, extent }: Lookup<Size>): Fault => ({
  error: 'IndexError',
  before: 'index ',
  after: ` is out of bounds for axis ${axis} with size `,
  size: extent,
});

/** An axis of the data that an index array addresses. `stride` counts elements in C order. */
export interface Lookup<S = number> {
  readonly axis: number;
  readonly extent: S;
  readonly stride: S;
}

/**
 * Where each element of a selection lies in the data: one stride per axis of the selection, plus one lookup per
 * index array. The index arrays broadcast against the selection.
 */
export interface Addressing<S = number> {
  readonly strides: readonly S[];
  readonly lookups: readonly Lookup<S>[];
}

/** What a node does. Each comment lists the node's sources first. `S` is the type of its sizes. */
export type Op<S = Size> =
  /** []: memory that is bound when the plan runs. Strides are in bytes. */
  | { readonly kind: 'input'; readonly slot: number; readonly strides: readonly S[] }
  /** []: one value that is bound when the plan runs. */
  | { readonly kind: 'argument'; readonly slot: number }
  /** []: one value everywhere. Equal ones count as one, so that the work on them can be shared. */
  | { readonly kind: 'constant'; readonly value: Scalar }
  /** []: each element's position in C order. */
  | { readonly kind: 'iota' }
  /** [data]: a strided window, in bytes, on the data laid out in C order. Slices, transposes and broadcasts. */
  | { readonly kind: 'view'; readonly offset: S; readonly strides: readonly S[] }
  /** [data, ...indices] */
  | ({ readonly kind: 'gather' } & Addressing<S>)
  /** [data, mask]: the chosen elements of a vector. Its length is unknown until it runs, so it can only be a root. */
  | { readonly kind: 'compress' }
  /** [...operands], which broadcast: a row of the ufunc table. */
  | { readonly kind: 'ufunc'; readonly name: string }
  /** [data]: converts to the node's dtype, or copies. */
  | { readonly kind: 'cast' }
  /** [data]: a copy in memory of its own, made before anything reads it. A write cannot spoil it. */
  | { readonly kind: 'buffer' }
  /** [ok, witness]: gives `ok`, and refuses the whole run if it is false anywhere. */
  | { readonly kind: 'check'; readonly fault: Fault }
  /** [data]: a reducer over ascending `axes`, which the result lacks. */
  | { readonly kind: 'reduce'; readonly name: string; readonly axes: readonly number[] }
  /** [data] */
  | { readonly kind: 'scan'; readonly name: string; readonly axis: number }
  /**
   * [labels, data]: the rows of the data, cut into blocks, and within each block reduced into the row of a table that
   * their uint32 labels name. The shape is that of one table for each block.
   */
  | { readonly kind: 'scatter'; readonly name: string }
  /** [...sources, ...tables]: a procedure with state, along an axis. The sources have the node's shape. */
  | ({ readonly kind: 'sweep' } & SweepCall)
  /**
   * [re, im, ...twiddles]: the Fourier transform along a short axis, of complex numbers that are first multiplied by the
   * twiddles, if there are any. The result has a new first axis, for its two parts.
   */
  | { readonly kind: 'butterfly'; readonly axis: number }
  /**
   * [left, right]: the matrix product over the last two axes. It is at least one tile large; the other axes broadcast. It
   * `isSymmetric` if one factor is known to be the transpose of the other.
   */
  | { readonly kind: 'product'; readonly isSymmetric: boolean }
  /**
   * [keys]: each row of uint64 keys in order, or the uint32 positions that would put it so. `floats` are keys
   * too, but those of -0 and 0 keep their order. With `settled`, only those
   * positions need their final keys, and the others need only lie on the right side of them.
   */
  | {
      readonly kind: 'sort';
      readonly gives: 'keys' | 'floats' | 'order';
      readonly settled: readonly S[] | undefined;
    }
  /** [...parts]: records with each part at its byte offset. A part has the node's shape, and then that of its subarray. */
  | { readonly kind: 'pack'; readonly offsets: readonly number[] }
  /** [...pieces] */
  | { readonly kind: 'concatenate'; readonly axis: number }
  /** [target, value, ...indices]: writes into an input, in C order of the selection. It can only be a root. */
  | ({ readonly kind: 'write' } & Addressing<S>)
  /** []: within a write's value, the element that is about to be replaced. */
  | { readonly kind: 'previous' };

export type OpOf<Kind extends Op['kind'], S = Size> = Extract<Op<S>, { kind: Kind }>;

/** One immutable step of a computation. */
export interface Node {
  readonly op: Op;
  readonly dtype: DType;
  readonly shape: readonly Size[];
  readonly sources: readonly Node[];
}

/** All that `roots` depend on, each node after its sources. The walk leaves out any that `enters` rejects. */
export function topologicalOrder<N extends { readonly sources: readonly N[] }>(
  roots: readonly N[],
  enters: (node: N) => boolean = () => true,
): N[] {
  const order: N[] = [];
  const entered = new Set<N>();
  const stack = roots.map((node) => ({ node, done: false })).reverse();
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { node, done } = top;
    if (done) order.push(node);
    if (entered.has(node) || !enters(node)) continue;
    entered.add(node);
    stack.push({ node, done: true });
    for (let i = node.sources.length - 1; i >= 0; i--) stack.push({ node: node.sources[i], done: false });
  }
  return order;
}

export type Token = Size | bigint | string | boolean;

/** Appends all that tells `op` from other ops, for keys of caches. */
export function pushTokens(op: Op, tokens: Token[]): void {
  tokens.push(op.kind);
  switch (op.kind) {
    case 'input':
      tokens.push(op.slot, ...op.strides);
      break;
    case 'argument':
      tokens.push(op.slot);
      break;
    case 'constant':
      tokens.push(Object.is(op.value, -0) || Number.isNaN(op.value) ? `~${op.value}` : op.value);
      break;
    case 'view':
      tokens.push(op.offset, ...op.strides);
      break;
    case 'sweep':
      tokens.push(op.name, op.axis, op.formula, op.settings.join());
      break;
    case 'scatter':
    case 'ufunc':
      tokens.push(op.name);
      break;
    case 'check':
      tokens.push(op.fault.error, op.fault.before, op.fault.after);
      break;
    case 'reduce':
      tokens.push(op.name, op.axes.length);
      for (let at = 0; at < op.axes.length; at++) tokens.push(op.axes[at]);
      break;
    case 'scan':
      tokens.push(op.name, op.axis);
      break;
    case 'butterfly':
    case 'concatenate':
      tokens.push(op.axis);
      break;
    case 'gather':
    case 'write':
      tokens.push(...op.strides);
      for (const { axis, extent, stride } of op.lookups) tokens.push(axis, extent, stride);
      break;
    case 'pack':
      tokens.push(op.offsets.join());
      break;
    case 'sort':
      tokens.push(op.gives, op.settled?.join() ?? 'all');
      break;
    case 'product':
      tokens.push(Number(op.isSymmetric));
      break;
    case 'iota':
    case 'compress':
    case 'cast':
    case 'buffer':
    case 'previous':
      break;
    default:
      op satisfies never;
  }
}
