import type { Node } from '../graph/node.js';
import { sizeOf } from '../types/shape.js';

/** Numbers the memory that a plan allocates, after its inputs. */
export class Buffers {
  private readonly sizes: number[] = [];
  private readonly byNode = new Map<Node, number>();

  constructor(private readonly inputs: number) {}

  temporary(bytes: number): number {
    return this.inputs + this.sizes.push(bytes) - 1;
  }

  /** The buffer that holds `node` in C order. */
  of(node: Node): number {
    const buffer = this.byNode.get(node) ?? this.temporary(sizeOf(node.shape) * node.dtype.itemsize);
    this.byNode.set(node, buffer);
    return buffer;
  }

  isInput(buffer: number): boolean {
    return buffer < this.inputs;
  }

  bytesOf(buffer: number): number {
    return this.sizes[buffer - this.inputs];
  }
}
