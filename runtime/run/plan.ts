import type { Plan, Sizing, Sorting } from '../../compiler/plan.js';
import { allocate } from '../memory/allocate.js';
import type { Block } from '../memory/block.js';
import { totals } from '../settings.js';
import { runSorting } from '../sort/run.js';
import { NestRunner } from './nest.js';
import type { Operands } from './operands.js';

/** A root's memory, which the caller now holds. `length` is set where only the data could tell it. */
export interface Result {
  readonly block: Block;
  readonly length: number | undefined;
}

/** A plan, with the kernels that it has needed so far. */
export class PlanRunner {
  private readonly steps: readonly (readonly (NestRunner | Sizing | Sorting)[])[];

  constructor(readonly plan: Plan) {
    this.steps = plan.kernels.map(({ steps }) =>
      steps.map((step) => (step.kind === 'nest' ? new NestRunner(step) : step)),
    );
  }

  /** `operands` comes with the inputs, and gains the plan's own buffers. */
  run(operands: Operands): Result[] {
    const { kernels, outputs } = this.plan;
    const { blocks } = operands;
    const inputs = blocks.length;
    const lengths: number[] = [];
    try {
      for (let at = 0; at < kernels.length; at++) {
        const { allocates, releases } = kernels[at];
        const compiled = totals.kernelsCompiled;
        const steps = this.steps[at];
        for (let next = 0; next < allocates.length; next++)
          place(operands, allocates[next].buffer, allocate(allocates[next].bytes));
        for (let next = 0; next < steps.length; next++) {
          const step = steps[next];
          if (step instanceof NestRunner) step.run(operands);
          else if (step.kind === 'sorting') runSorting(step, operands);
          else lengths[step.target] = size(step, operands);
        }
        for (let next = 0; next < releases.length; next++) blocks[releases[next]].release();
        totals.kernelsRun++;
        if (compiled === totals.kernelsCompiled) totals.cacheHits++;
      }
    } catch (error) {
      for (const block of blocks.slice(inputs)) if (block?.holders > 0) block.release();
      throw error;
    }
    return outputs.map((buffer) => ({ block: blocks[buffer], length: lengths[buffer] }));
  }
}

function place({ blocks, addresses }: Operands, buffer: number, block: Block): void {
  blocks[buffer] = block;
  addresses[buffer] = block.address;
}

function size({ counts, blocks, target, itemsize }: Sizing, operands: Operands): number {
  const { memory, address } = operands.blocks[counts];
  const starts = memory.slice('f64', address, blocks) as Float64Array;
  let length = 0;
  for (let block = 0; block < blocks; block++) [starts[block], length] = [length, length + starts[block]];
  // An append may spoil the element after its last.
  place(operands, target, allocate((length + 1) * itemsize));
  return length;
}
