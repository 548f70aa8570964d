import type { JsKernel } from '../../compiler/backends/js/generate.js';
import { buildLaunch, type Launch } from '../../compiler/loops/build.js';
import { isTyped, SCRATCH } from '../../compiler/loops/program.js';
import type { Nest } from '../../compiler/nest/nest.js';
import { SCRATCH_BYTES } from '../../compiler/tuning.js';
import type { Scalar } from '../../compiler/types/scalar.js';
import { Memory } from '../memory/memory.js';
import { jsKernelFor } from './kernels.js';
import { type Operands, raise } from './operands.js';

const fault = new Float64Array(2);
let scratch: Memory | undefined;

/** Runs a nest as JavaScript, on any memory. */
export class ScriptRunner {
  private readonly launch: Launch;
  private readonly kernel: JsKernel;

  constructor(nest: Nest) {
    this.launch = buildLaunch(nest, 'js');
    this.kernel = jsKernelFor(this.launch.program);
    scratch ??= new Memory(new ArrayBuffer(SCRATCH_BYTES));
  }

  run({ blocks, addresses, scalars }: Operands): void {
    const { program, bindings, tasks } = this.launch;
    const views = program.views.map((view) => {
      const buffer = bindings.buffers[view.id];
      const memory = buffer === SCRATCH ? (scratch as Memory) : blocks[buffer].memory;
      return isTyped(view) ? memory.elements(view.type) : memory.data;
    });
    const parameters = bindings.parameters.map(
      ({ value, buffer, unit }) => (buffer === undefined ? value : value + addresses[buffer]) / unit,
    );
    const values = bindings.scalars.map(({ slot, value }): Scalar => (slot === undefined ? value : scalars[slot]));
    fault[0] = 0;
    this.kernel(views, parameters, values, fault, 0, tasks.extent);
    if (fault[0] !== 0) raise(bindings, fault[0], fault[1]);
  }
}
