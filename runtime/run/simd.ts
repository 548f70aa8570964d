import { FRAME } from '../../compiler/backends/wasm/generate.js';
import { invariant } from '../../compiler/errors.js';
import { buildLaunch, type Launch } from '../../compiler/loops/build.js';
import { taskAxis } from '../../compiler/loops/tasks.js';
import type { Axis } from '../../compiler/nest/expr.js';
import type { Nest } from '../../compiler/nest/nest.js';
import { buffersRead, buffersWritten } from '../../compiler/passes/lifetimes.js';
import type { Scalar } from '../../compiler/types/scalar.js';
import { FRAME_ADDRESS, FRAME_BYTES, type Heap } from '../memory/heap.js';
import { totals } from '../settings.js';
import { type Checkpoint, runInBackground } from '../threads/background.js';
import { dispatch } from '../threads/dispatch.js';
import type { WasmModule } from '../threads/pool.js';
import { wasmKernelFor } from './kernels.js';
import { type Operands, raise } from './operands.js';

const FIRST_SLOT = FRAME_ADDRESS / 8;

/** Runs a nest as WebAssembly, on the heap. */
export class SimdRunner {
  readonly launch: Launch;
  private readonly kernel: WasmModule;
  private readonly repeatable: boolean;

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
    this.kernel = wasmKernelFor(this.launch.program, heap);
    const read = buffersRead(nest);
    this.repeatable = buffersWritten(nest).every((buffer) => !read.includes(buffer));
  }

  /** Runs the steps `from..to-1` of the loop that tasks share. */
  run(addresses: readonly number[], scalars: readonly Scalar[], from = 0, to: number = this.launch.tasks.extent): void {
    this.fillFrame(addresses, scalars);
    dispatch(this.heap, this.kernel, this.launch.tasks, from, to, this.repeatable);
    this.check(this.heap.floats, FIRST_SLOT);
  }

  async runInSlices({ addresses, scalars }: Operands, checkpoint: Checkpoint): Promise<void> {
    const { heap, kernel, repeatable } = this;
    const slots = this.fillFrame(addresses, scalars);
    this.check(await runInBackground(heap, { kernel, tasks: this.launch.tasks, repeatable, slots }, checkpoint), 0);
  }

  private check(frame: Float64Array, first: number): void {
    const fault = frame[first + FRAME.fault];
    if (fault !== 0) raise(this.launch.bindings.faults[fault - 1], frame[first + FRAME.witness]);
  }

  /** Gives the number of slots that it filled. */
  private fillFrame(addresses: readonly number[], scalars: readonly Scalar[]): number {
    const { bindings } = this.launch;
    this.heap.settle();
    const { floats: frame, words } = this.heap;
    let at = FIRST_SLOT + FRAME.parameters;
    for (let next = 0; next < bindings.parameters.length; next++) {
      const { value, buffer } = bindings.parameters[next];
      frame[at++] = buffer === undefined ? value : value + addresses[buffer];
    }
    for (let next = 0; next < bindings.scalars.length; next++) {
      const { slot, value } = bindings.scalars[next];
      const scalar = slot === undefined ? value : scalars[slot];
      if (typeof scalar === 'bigint') words[at++] = scalar;
      else frame[at++] = scalar;
    }
    frame[FIRST_SLOT + FRAME.fault] = 0;
    totals.wasmRuns++;
    return at - FIRST_SLOT;
  }
}
