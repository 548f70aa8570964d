import { refuse } from '../../compiler/errors.js';
import type { Fault } from '../../compiler/graph/node.js';
import type { Scalar } from '../../compiler/types/scalar.js';
import type { Block } from '../memory/block.js';

/** What one run of a plan works on: for each buffer its block and the address of its byte 0, and the arguments. */
export interface Operands {
  readonly blocks: Block[];
  readonly addresses: number[];
  readonly scalars: readonly Scalar[];
  /** Whether some buffer lies in a file. */
  onDisk: boolean;
  /** Takes the share of the running nest that is done. */
  progress: ((done: number) => void) | undefined;
}

/** Throws the refusal that a kernel reported. */
export const raise = ({ error, before, after }: Fault, witness: number): never =>
  refuse(error, `${before}${witness}${after}`);
