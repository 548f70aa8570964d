import type { Node } from '../graph/node.js';
import { along, flatten, scale } from '../nest/affine.js';
import type { Axis, Expr, Place } from '../nest/expr.js';
import { iterations } from '../nest/expr.js';
import { productOf } from '../sizes/shapes.js';
import { mul, type Size } from '../sizes/size.js';
import { SIZE } from '../types/scalar.js';

/** Numbers the memory that a plan allocates, after its inputs. */
export class Buffers {
  private readonly sizes: Size[] = [];
  private readonly byNode = new Map<Node, number>();

  constructor(private readonly inputs: number) {}

  temporary(bytes: Size): number {
    return this.inputs + this.sizes.push(bytes) - 1;
  }

  /** The buffer that holds `node` in C order. */
  of(node: Node): number {
    const buffer = this.byNode.get(node) ?? this.temporary(mul(productOf(node.shape), node.dtype.itemsize));
    this.byNode.set(node, buffer);
    return buffer;
  }

  isInput(buffer: number): boolean {
    return buffer < this.inputs;
  }

  bytesOf(buffer: number): Size {
    return this.sizes[buffer - this.inputs];
  }
}

/** A new buffer with an element like this one for each step of `axes`. */
export function temporaryOver(buffers: Buffers, axes: readonly Axis[], { type }: Expr): Place {
  const index = flatten(
    axes.map((axis) => along(axis)),
    axes.map(({ extent }) => extent),
  );
  const buffer = buffers.temporary(mul(iterations(axes), SIZE[type]));
  return { buffer, address: scale(index, SIZE[type]), type, aligned: true, swapped: false };
}
