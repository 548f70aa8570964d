import { NEEDS_HOST } from '../../compiler/backends/x64/generate.js';
import { invariant } from '../../compiler/errors.js';
import { buildLaunch, type Launch } from '../../compiler/loops/build.js';
import { FRAME } from '../../compiler/loops/program.js';
import { type Tasks, taskAxis } from '../../compiler/loops/tasks.js';
import type { Axis } from '../../compiler/nest/expr.js';
import type { Nest } from '../../compiler/nest/nest.js';
import { buffersRead, buffersWritten } from '../../compiler/passes/lifetimes.js';
import { valueIn } from '../../compiler/sizes/size.js';
import { TARGETS, type Target, Unsupported } from '../../compiler/target.js';
import { FRAME_ADDRESS, FRAME_BYTES, type Heap } from '../memory/heap.js';
import { totals } from '../settings.js';
import { type Checkpoint, runInBackground } from '../threads/background.js';
import { dispatch } from '../threads/dispatch.js';
import type { Kernel } from '../threads/pool.js';
import { kernelFor } from './kernels.js';
import { type Operands, raise, scalarIn, tasksIn } from './operands.js';
import { countWork, nativeTargetFor } from './targets.js';

const FIRST_SLOT = FRAME_ADDRESS / 8;

/** What a kernel needs of its operands. */
export type Arguments = Pick<Operands, 'addresses' | 'scalars' | 'values' | 'isInPlace'>;

/** A kernel, and the sizes of its last run. A loop tends to have the same ones again. */
class Compiled {
  tasks: Tasks = { extent: 0, granule: 1, work: 0 };
  readonly parameters: Float64Array;
  private values: readonly number[] | undefined = undefined;

  constructor(
    readonly launch: Launch,
    readonly kernel: Kernel,
  ) {
    this.parameters = new Float64Array(launch.bindings.parameters.length);
  }

  measure(values: readonly number[]): void {
    const known = this.values;
    let same = 0;
    while (known !== undefined && same < values.length && values[same] === known[same]) same++;
    if (known !== undefined && same === values.length) return;
    this.values = undefined;
    const { parameters } = this.launch.bindings;
    for (let at = 0; at < parameters.length; at++) this.parameters[at] = valueIn(parameters[at].value, values);
    this.tasks = tasksIn(this.launch.tasks, values);
    this.values = values.slice();
  }
}

/** Runs a nest with vectors, on the heap: as WebAssembly, or as native code once that pays. */
export class SimdRunner {
  /** For WebAssembly. */
  readonly launch: Launch;
  /** Whether a task that was begun can be run again, unless the plan writes in place. */
  readonly isRepeatable: boolean;
  private wasm: Compiled | undefined = undefined;
  /** Null if the nest has proved to need WebAssembly. */
  private native: Compiled | undefined | null = undefined;
  private workDone = 0;

  constructor(
    readonly nest: Nest,
    private readonly heap: Heap,
    private readonly shared: Axis | undefined = taskAxis(nest),
  ) {
    this.launch = buildLaunch(nest, nest.target?.backend === 'wasm' ? nest.target : TARGETS.simd128, shared);
    const { parameters, scalars } = this.launch.bindings;
    invariant(
      8 * (FRAME.parameters + parameters.length + scalars.length) <= FRAME_BYTES,
      'the arguments fit the frame',
    );
    const read = buffersRead(nest);
    this.isRepeatable = buffersWritten(nest).every((buffer) => !read.includes(buffer));
  }

  /** Compiles the kernel when it is first needed. */
  asWasm(): Compiled {
    this.wasm ??= new Compiled(this.launch, kernelFor(this.launch.program, this.heap));
    return this.wasm;
  }

  /** The native kernel for a call of `work`, if it should have one. */
  nativeFor(work: number, isInPlace: boolean): Compiled | undefined {
    const target =
      this.nest.target ?? nativeTargetFor(work, this.native ? Infinity : this.workDone, this.wasm?.kernel.bytes.length);
    if (target?.backend !== 'native') return undefined;
    if (this.native === undefined) this.native = this.compileFor(target);
    const { native } = this;
    return native && (!native.kernel.mayStop || (this.isRepeatable && !isInPlace)) ? native : undefined;
  }

  /** Runs the steps `from..to-1` of the loop that tasks share. */
  run(operands: Arguments, from = 0, to?: number): void {
    this.check(this.attempt(operands, from, to), this.heap.floats, FIRST_SLOT, operands);
  }

  /** As `run`, but a refusal stays in the frame. */
  attempt(operands: Arguments, from = 0, to?: number): Launch {
    const { heap } = this;
    const { launch, kernel, tasks } = this.begin(operands, to === undefined ? undefined : to - from);
    dispatch(heap, kernel, tasks, from, to ?? tasks.extent, this.isRepeatable && !operands.isInPlace);
    return this.hasStopped(heap.floats[FIRST_SLOT + FRAME.fault]) ? this.attempt(operands, from, to) : launch;
  }

  async runInSlices(operands: Arguments, checkpoint: Checkpoint): Promise<void> {
    const { launch, kernel, tasks } = this.begin(operands, undefined);
    const { parameters, scalars } = launch.bindings;
    const slots = FRAME.parameters + parameters.length + scalars.length;
    const frame = await runInBackground(this.heap, { kernel, tasks, repeatable: this.isRepeatable, slots }, checkpoint);
    if (this.hasStopped(frame[FRAME.fault])) await this.runInSlices(operands, checkpoint);
    else this.check(launch, frame, 0, operands);
  }

  private compileFor(target: Target): Compiled | null {
    try {
      const launch = buildLaunch(this.nest, target, this.shared);
      return new Compiled(launch, kernelFor(launch.program, this.heap, !this.wasm));
    } catch (error) {
      if (error instanceof Unsupported) return null;
      throw error;
    }
  }

  private hasStopped(fault: number): boolean {
    if (fault === NEEDS_HOST) this.native = null;
    return fault === NEEDS_HOST;
  }

  private check({ bindings }: Launch, frame: Float64Array, first: number, { values }: Arguments): void {
    const fault = frame[first + FRAME.fault];
    if (fault !== 0) raise(bindings.faults[fault - 1], frame[first + FRAME.witness], values);
  }

  /** Chooses the kernel for so many steps, or for all, and fills its frame. */
  private begin(operands: Arguments, steps: number | undefined): Compiled {
    const { addresses, values } = operands;
    const { tasks } = this.launch;
    const work = valueIn(tasks.work, values) * (steps === undefined ? 1 : steps / valueIn(tasks.extent, values));
    const compiled = this.nativeFor(work, operands.isInPlace) ?? this.asWasm();
    this.workDone += work;
    countWork(work);
    compiled.measure(values);
    const { bindings } = compiled.launch;
    this.heap.settle();
    const { floats: frame, words } = this.heap;
    let at = FIRST_SLOT + FRAME.parameters;
    for (let next = 0; next < bindings.parameters.length; next++) {
      const { buffer } = bindings.parameters[next];
      frame[at++] = compiled.parameters[next] + (buffer === undefined ? 0 : addresses[buffer]);
    }
    for (let next = 0; next < bindings.scalars.length; next++) {
      const scalar = scalarIn(bindings.scalars[next], operands);
      if (typeof scalar === 'bigint') words[at++] = scalar;
      else frame[at++] = scalar;
    }
    frame[FIRST_SLOT + FRAME.fault] = 0;
    totals.wasmRuns++;
    if (compiled === this.native) totals.nativeRuns++;
    return compiled;
  }
}
