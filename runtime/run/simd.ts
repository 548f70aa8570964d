import { FRAME } from '../../compiler/backends/wasm/generate.js';
import { invariant } from '../../compiler/errors.js';
import { buildLaunch, type Launch } from '../../compiler/loops/build.js';
import { taskAxis } from '../../compiler/loops/tasks.js';
import type { Axis } from '../../compiler/nest/expr.js';
import type { Nest } from '../../compiler/nest/nest.js';
import { buffersRead, buffersWritten } from '../../compiler/passes/lifetimes.js';
import { valueIn } from '../../compiler/sizes/size.js';
import { FRAME_ADDRESS, FRAME_BYTES, type Heap } from '../memory/heap.js';
import { totals } from '../settings.js';
import { type Checkpoint, runInBackground } from '../threads/background.js';
import { dispatch } from '../threads/dispatch.js';
import type { WasmModule } from '../threads/pool.js';
import { wasmKernelFor } from './kernels.js';
import { type Operands, raise, scalarIn, tasksIn } from './operands.js';

const FIRST_SLOT = FRAME_ADDRESS / 8;

/** Runs a nest as WebAssembly, on the heap. */
export class SimdRunner {
  readonly launch: Launch;
  /** Whether a task that was begun can be run again, unless the plan writes in place. */
  readonly isRepeatable: boolean;
  private module: WasmModule | undefined;

  constructor(
    nest: Nest,
    private readonly heap: Heap,
    shared: Axis | undefined = taskAxis(nest),
  ) {
    this.launch = buildLaunch(nest, 'wasm', shared);
    const { parameters, scalars } = this.launch.bindings;
    invariant(
      8 * (FRAME.parameters + parameters.length + scalars.length) <= FRAME_BYTES,
      'the arguments fit the frame',
    );
    const read = buffersRead(nest);
    this.isRepeatable = buffersWritten(nest).every((buffer) => !read.includes(buffer));
  }

  /** Compiles the kernel when it is first needed. */
  compiled(): WasmModule {
    this.module ??= wasmKernelFor(this.launch.program, this.heap);
    return this.module;
  }

  /** Runs the steps `from..to-1` of the loop that tasks share. */
  run(operands: Operands, from = 0, to?: number): void {
    const { heap } = this;
    const tasks = tasksIn(this.launch.tasks, operands.values);
    this.fillFrame(operands);
    dispatch(heap, this.compiled(), tasks, from, to ?? tasks.extent, this.isRepeatable && !operands.isInPlace);
    this.check(heap.floats, FIRST_SLOT, operands);
  }

  async runInSlices(operands: Operands, checkpoint: Checkpoint): Promise<void> {
    const tasks = tasksIn(this.launch.tasks, operands.values);
    const work = { kernel: this.compiled(), tasks, repeatable: this.isRepeatable, slots: this.fillFrame(operands) };
    this.check(await runInBackground(this.heap, work, checkpoint), 0, operands);
  }

  private check(frame: Float64Array, first: number, { values }: Operands): void {
    const fault = frame[first + FRAME.fault];
    if (fault !== 0) raise(this.launch.bindings.faults[fault - 1], frame[first + FRAME.witness], values);
  }

  /** Gives the number of slots that it filled. */
  private fillFrame(operands: Operands): number {
    const { addresses, values } = operands;
    const { bindings } = this.launch;
    this.heap.settle();
    const { floats: frame, words } = this.heap;
    let at = FIRST_SLOT + FRAME.parameters;
    for (let next = 0; next < bindings.parameters.length; next++) {
      const { value, buffer } = bindings.parameters[next];
      frame[at++] = valueIn(value, values) + (buffer === undefined ? 0 : addresses[buffer]);
    }
    for (let next = 0; next < bindings.scalars.length; next++) {
      const scalar = scalarIn(bindings.scalars[next], operands);
      if (typeof scalar === 'bigint') words[at++] = scalar;
      else frame[at++] = scalar;
    }
    frame[FIRST_SLOT + FRAME.fault] = 0;
    totals.wasmRuns++;
    return at - FIRST_SLOT;
  }
}
