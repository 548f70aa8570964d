import type { JsKernel } from '../../compiler/backends/js/generate.js';
import { buildLaunch, type Launch } from '../../compiler/loops/build.js';
import { isTyped, SCRATCH } from '../../compiler/loops/program.js';
import type { Nest } from '../../compiler/nest/nest.js';
import { valueIn } from '../../compiler/sizes/size.js';
import { TARGETS } from '../../compiler/target.js';
import { SCRATCH_BYTES } from '../../compiler/tuning.js';
import type { Formulas } from '../../compiler/ufuncs/expand.js';
import { MAX_ELEMENTS, Memory } from '../memory/memory.js';
import { jsKernelFor } from './kernels.js';
import { type Operands, raise, scalarIn } from './operands.js';

/** The number of a failed guard plus one, and its witness. */
const fault = new Float64Array(2);
let scratch: Memory | undefined;

/** Runs a nest as JavaScript, on any memory. */
export class ScriptRunner {
  readonly launch: Launch;
  private readonly kernels: Partial<Record<Formulas, JsKernel>> = {};
  /** The parameters go in as 32-bit integers where all fit, so that the JIT keeps counters and addresses as such. */
  private readonly small: Int32Array;
  private readonly exact: Float64Array;

  constructor(nest: Nest) {
    this.launch = buildLaunch(nest, TARGETS.js);
    this.small = new Int32Array(this.launch.program.parameters);
    this.exact = new Float64Array(this.launch.program.parameters);
  }

  /** Whether the typed arrays that the kernel uses can address its operands. */
  suits({ blocks, addresses }: Operands): boolean {
    return this.launch.bindings.parameters.every(
      ({ buffer, unit }) =>
        buffer === undefined ||
        (addresses[buffer] % unit === 0 && blocks[buffer].address + blocks[buffer].bytes <= MAX_ELEMENTS * unit),
    );
  }

  run(operands: Operands, formulas: Formulas, from = 0, to?: number): void {
    const { blocks, addresses, values } = operands;
    const { program, bindings, tasks } = this.launch;
    const views = program.views.map((view, id) => {
      const buffer = bindings.buffers[id];
      if (buffer === SCRATCH) scratch ??= new Memory(new ArrayBuffer(SCRATCH_BYTES));
      const memory = buffer === SCRATCH ? (scratch as Memory) : blocks[buffer].memory;
      return isTyped(view) ? memory.elements(view.type) : memory.data;
    });
    let parameters: Int32Array | Float64Array = this.small;
    for (let slot = 0; slot < parameters.length; slot++) {
      const { value, buffer, unit } = bindings.parameters[slot];
      this.exact[slot] = (valueIn(value, values) + (buffer === undefined ? 0 : addresses[buffer])) / unit;
      this.small[slot] = this.exact[slot];
      if (this.small[slot] !== this.exact[slot]) parameters = this.exact;
    }
    const scalars = bindings.scalars.map((each) => scalarIn(each, operands));
    const kernel = this.kernels[formulas] ?? jsKernelFor(program, formulas);
    this.kernels[formulas] = kernel;
    fault[0] = 0;
    kernel(views, parameters, scalars, fault, from, to ?? valueIn(tasks.extent, values));
    if (fault[0] !== 0) raise(bindings.faults[fault[0] - 1], fault[1], values);
  }
}
