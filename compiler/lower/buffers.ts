import type { Node } from '../graph/node.js';
import { productOf } from '../sizes/shapes.js';
import { mul, type Size } from '../sizes/size.js';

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
