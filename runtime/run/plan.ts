import type { Plan, Sizing, Sorting } from '../../compiler/plan.js';
import { type Size, valueIn } from '../../compiler/sizes/size.js';
import { asInteger } from '../../compiler/types/shape.js';
import { type Allocator, spillingAllocator } from '../disk/spill.js';
import { allocate } from '../memory/allocate.js';
import type { Block } from '../memory/block.js';
import { keepHiddenClass } from '../memory/collector.js';
import { settings, totals } from '../settings.js';
import type { Checkpoint } from '../threads/background.js';
import { NestRunner } from './nest.js';
import type { Operands } from './operands.js';
import { Reporter } from './progress.js';
import { runSorting, sortInSlices } from './sort/run.js';

/** A root's memory, which the caller now holds. `length` is set where only the data could tell it. */
export interface Result {
  readonly block: Block;
  readonly length: number | undefined;
}

export type StepRunner = NestRunner | Sizing | Sorting<Size>;

const inMemory: Allocator = (_, bytes) => allocate(bytes);

const sortingIn = (step: Sorting<Size>, { values }: Operands): Sorting => ({
  ...step,
  rows: valueIn(step.rows, values),
  length: valueIn(step.length, values),
  settled: step.settled?.map((position) => valueIn(position, values)),
});

/** A plan, with the kernels that it has needed so far. */
export class PlanRunner {
  readonly steps: readonly (readonly StepRunner[])[];
  readonly isAllNests: boolean;

  constructor(readonly plan: Plan) {
    totals.plansMade++;
    this.steps = plan.kernels.map(({ steps }) =>
      steps.map((step) => (step.kind === 'nest' ? new NestRunner(step) : step)),
    );
    this.isAllNests = this.steps.flat().every((step) => step instanceof NestRunner);
    for (const step of this.steps.flat()) if (step instanceof NestRunner) step.prepare();
  }

  /** `operands` comes with the inputs, and gains the plan's own buffers. */
  run(operands: Operands): Result[] {
    const run = new PlanRun(this, operands);
    try {
      for (let kernel = 0; kernel < this.steps.length; kernel++) {
        const steps = this.steps[kernel];
        run.begin(kernel);
        for (let at = 0; at < steps.length; at++) run.step(steps[at]);
        run.end(kernel);
      }
      return run.results();
    } catch (error) {
      run.abandon();
      throw error;
    }
  }
}

/** One run of a plan, in the parts that a cluster needs to wait between. */
export class PlanRun {
  private readonly plan: Plan;
  private readonly inputs: number;
  private readonly lengths: number[] = [];
  private allocator: Allocator = inMemory;
  private reporter: Reporter | undefined = undefined;
  private compiled = 0;

  constructor(
    { plan, steps }: PlanRunner,
    private readonly operands: Operands,
  ) {
    this.plan = plan;
    this.inputs = operands.blocks.length;
    for (let at = 0; at < this.inputs; at++) if (operands.blocks[at].memory.onDisk) operands.onDisk = true;
    if (!operands.onDisk) return;
    this.allocator = spillingAllocator(plan, operands.values);
    if (settings.onProgress)
      this.reporter = new Reporter(settings.onProgress, steps.flat().filter((step) => this.isPass(step)).length);
  }

  begin(kernel: number): void {
    const { allocates } = this.plan.kernels[kernel];
    this.compiled = totals.kernelsCompiled;
    for (let at = 0; at < allocates.length; at++)
      this.place(allocates[at].buffer, valueIn(allocates[at].bytes, this.operands.values));
  }

  step(step: StepRunner): void {
    const { operands, reporter } = this;
    if (reporter) operands.progress = this.isPass(step) ? reporter.next() : undefined;
    if (step instanceof NestRunner) step.run(operands);
    else if (step.kind === 'sorting') runSorting(sortingIn(step, operands), operands);
    else this.size(step);
  }

  async stepInSlices(step: StepRunner, checkpoint: Checkpoint): Promise<void> {
    if (step instanceof NestRunner) await step.runInSlices(this.operands, checkpoint);
    else if (step.kind === 'sorting') await sortInSlices(sortingIn(step, this.operands), this.operands, checkpoint);
    else this.size(step);
  }

  end(kernel: number): void {
    const { releases } = this.plan.kernels[kernel];
    for (let at = 0; at < releases.length; at++) this.operands.blocks[releases[at]].release();
    totals.kernelsRun++;
    if (this.compiled === totals.kernelsCompiled) totals.cacheHits++;
  }

  results(): Result[] {
    this.reporter?.finish();
    return this.plan.outputs.map((buffer) => ({ block: this.operands.blocks[buffer], length: this.lengths[buffer] }));
  }

  abandon(): void {
    for (const block of this.operands.blocks.slice(this.inputs)) if (block?.holders > 0) block.release();
  }

  /** Whether a step reads or writes one of the plan's files. */
  isPass(step: StepRunner): boolean {
    return (
      step instanceof NestRunner &&
      step.buffers.some((buffer) => buffer < this.inputs && this.operands.blocks[buffer].memory.onDisk)
    );
  }

  private place(buffer: number, bytes: number): void {
    const block = this.allocator(buffer, bytes);
    this.operands.blocks[buffer] = block;
    this.operands.addresses[buffer] = block.address;
  }

  private size({ counts, blocks, target, itemsize }: Sizing): void {
    const { memory, address } = this.operands.blocks[counts];
    const end = address + 8 * valueIn(blocks, this.operands.values);
    let length = 0;
    for (let at = address; at < end; at += 8) {
      const count = memory.data.getFloat64(at, true);
      memory.data.setFloat64(at, length, true);
      length += count;
    }
    // An append may spoil the element after its last.
    this.place(target, (length + 1) * itemsize);
    this.lengths[target] = asInteger(length);
  }
}

keepHiddenClass(new PlanRun({ plan: {}, steps: [] } as never, { blocks: [] } as never));
