import { refuse } from '../../compiler/errors.js';
import type { Fault } from '../../compiler/graph/node.js';
import type { Bindings } from '../../compiler/loops/program.js';
import type { Tasks } from '../../compiler/loops/tasks.js';
import { type Size, valueIn } from '../../compiler/sizes/size.js';
import { type Scalar, toScalar } from '../../compiler/types/scalar.js';
import type { Block } from '../memory/block.js';

/** What one run of a plan works on: for each buffer its block and the address of its byte 0, and the arguments. */
export interface Operands {
  readonly blocks: Block[];
  readonly addresses: number[];
  readonly scalars: readonly Scalar[];
  /** Of the plan's variables. */
  readonly values: readonly number[];
  /** Whether some buffer lies in a file, and whether the plan reads memory that it writes. */
  onDisk: boolean;
  isInPlace: boolean;
  /** Takes the share of the running nest that is done. */
  progress: ((done: number) => void) | undefined;
}

export const tasksIn = ({ extent, granule, work, inOrder }: Tasks<Size>, values: readonly number[]): Tasks => ({
  extent: valueIn(extent, values),
  granule,
  work: valueIn(work, values),
  inOrder,
});

export function scalarIn(
  { type, slot, value }: Bindings['scalars'][number],
  { scalars, values }: Pick<Operands, 'scalars' | 'values'>,
): Scalar {
  if (slot !== undefined) return scalars[slot];
  return typeof value === 'object' ? toScalar(valueIn(value, values), type) : value;
}

/** Throws the refusal that a kernel reported. */
export const raise = ({ error, before, after, size }: Fault, witness: number, values: readonly number[]): never =>
  refuse(error, `${before}${witness}${after}${size === undefined ? '' : valueIn(size, values)}`);
