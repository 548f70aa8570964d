import type { JsKernel } from '../../compiler/backends/js/generate.js';
import { buildLaunch, type Launch } from '../../compiler/loops/build.js';
import { isTyped, SCRATCH } from '../../compiler/loops/program.js';
import type { Nest } from '../../compiler/nest/nest.js';
import { SCRATCH_BYTES } from '../../compiler/tuning.js';
import type { Scalar } from '../../compiler/types/scalar.js';
import { Memory } from '../memory/memory.js';
import { jsKernelFor } from './kernels.js';
import { type Operands, raise } from './operands.js';

/** The number of a failed guard plus one, and its witness. */
export const scriptFault = new Float64Array(2);
let scratch: Memory | undefined;

export function viewsFor({ program, bindings }: Launch, memoryOf: (buffer: number) => Memory): ArrayBufferView[] {
  return program.views.map((view, id) => {
    const buffer = bindings.buffers[id];
    if (buffer === SCRATCH) scratch ??= new Memory(new ArrayBuffer(SCRATCH_BYTES));
    const memory = buffer === SCRATCH ? (scratch as Memory) : memoryOf(buffer);
    return isTyped(view) ? memory.elements(view.type) : memory.data;
  });
}

/** Runs a nest as JavaScript, on any memory. */
export class ScriptRunner {
  readonly launch: Launch;
  private readonly kernel: JsKernel;
  /** The parameters go in as 32-bit integers where all fit, so that the JIT keeps counters and addresses as such. */
  private readonly small: Int32Array;
  private readonly exact: Float64Array;
  private readonly values: Scalar[];

  constructor(nest: Nest) {
    this.launch = buildLaunch(nest, 'js');
    this.kernel = jsKernelFor(this.launch.program);
    this.small = new Int32Array(this.launch.program.parameters);
    this.exact = new Float64Array(this.launch.program.parameters);
    this.values = this.launch.bindings.scalars.map(({ value }) => value);
  }

  run({ blocks, addresses, scalars }: Operands, from = 0, to: number = this.launch.tasks.extent): void {
    const { bindings } = this.launch;
    const views = viewsFor(this.launch, (buffer) => blocks[buffer].memory);
    let parameters: Int32Array | Float64Array = this.small;
    for (let slot = 0; slot < parameters.length; slot++) {
      const { value, buffer, unit } = bindings.parameters[slot];
      this.exact[slot] = (buffer === undefined ? value : value + addresses[buffer]) / unit;
      this.small[slot] = this.exact[slot];
      if (this.small[slot] !== this.exact[slot]) parameters = this.exact;
    }
    for (let at = 0; at < this.values.length; at++) {
      const { slot, value } = bindings.scalars[at];
      this.values[at] = slot === undefined ? value : scalars[slot];
    }
    scriptFault[0] = 0;
    this.kernel(views, parameters, this.values, scriptFault, from, to);
    if (scriptFault[0] !== 0) raise(bindings.faults[scriptFault[0] - 1], scriptFault[1]);
  }
}
