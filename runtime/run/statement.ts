// Runs a compiled statement on the numbers in the table.

import type { JsKernel } from '../../compiler/backends/js/generate.js';
import { FRAME } from '../../compiler/backends/wasm/generate.js';
import { lowerStatement, type Statement, type StatementLaunch } from '../../compiler/statement.js';
import { PARALLEL_WORK } from '../../compiler/tuning.js';
import { isBig, type Scalar } from '../../compiler/types/scalar.js';
import { budget } from '../budget.js';
import { FRAME_ADDRESS, type Heap, scratchAddress } from '../memory/heap.js';
import type { Memory } from '../memory/memory.js';
import { totals } from '../settings.js';
import { dispatch } from '../threads/dispatch.js';
import type { WasmModule } from '../threads/pool.js';
import { jsKernelFor, wasmKernelFor } from './kernels.js';
import { scriptFault, viewsFor } from './script.js';
import { FIRST_NUMBER, rowOf, table } from './table.js';

const FIRST_SLOT = FRAME_ADDRESS / 8;
/** In a loop of statements the workers have often gone to sleep, and waking them takes longer. */
const SHARED_WORK = 2 * PARALLEL_WORK;
/** A cell that always holds zero: the extents' row has no address. */
const ZERO = 0;

export class StatementKernel {
  private readonly launch: StatementLaunch;
  /** For each parameter: its row of the table, its loop from 1 or else 0, and what to add. */
  private readonly rows: Int32Array;
  private readonly loops: Int32Array;
  private readonly addends: Float64Array;
  /** For each of the program's scalars: its slot among the numbers or else -1, and whether it is a bigint. */
  private readonly slots: Int32Array;
  private readonly isBig: Uint8Array;
  private readonly wasm: WasmModule | undefined;
  private readonly script: JsKernel | undefined;

  constructor(
    statement: Statement,
    private readonly heap: Heap | undefined,
  ) {
    const launch = lowerStatement(statement, heap ? 'wasm' : 'js');
    const { sources, program, bindings } = launch;
    totals.plansMade++;
    this.launch = launch;
    this.rows = Int32Array.from(sources, (source) =>
      'operand' in source ? rowOf(source.operand) : source.kind === 'number' ? FIRST_NUMBER + source.slot : ZERO,
    );
    this.loops = Int32Array.from(sources, (source) => ('loop' in source ? source.loop + 1 : 0));
    this.addends = Float64Array.from(sources, (source) =>
      'plus' in source ? source.plus : 'value' in source ? source.value : 0,
    );
    this.slots = Int32Array.from(bindings.scalars, ({ slot }) => slot ?? -1);
    this.isBig = Uint8Array.from(bindings.scalars, ({ type }) => Number(isBig(type)));
    this.wasm = heap && wasmKernelFor(program, heap);
    this.script = heap ? undefined : jsKernelFor(program);
  }

  /** Runs all `steps` of the loops. Gives the number of the check that failed, or else -1; `witness` has its value. */
  run(steps: number, repeatable: boolean): number {
    budget.value?.spend(steps);
    const extent = this.launch.isShared ? table.extentOf(0) : 1;
    const fault = this.wasm
      ? this.runWasm(this.wasm, extent, steps * this.launch.cost, repeatable)
      : this.runScript(extent);
    return fault === 0 ? -1 : this.launch.checks[fault - 1];
  }

  get witness(): number {
    return this.heap ? this.heap.floats[FIRST_SLOT + FRAME.witness] : scriptFault[1];
  }

  private scalarAt(at: number): Scalar {
    const slot = this.slots[at];
    if (slot < 0) return this.launch.bindings.scalars[at].value;
    return this.isBig[at] ? table.bigints[slot] : table.cells[FIRST_NUMBER + slot];
  }

  private runWasm(kernel: WasmModule, extent: number, work: number, repeatable: boolean): number {
    const { rows, loops, addends, slots, isBig } = this;
    const { cells, columns } = table;
    const heap = this.heap as Heap;
    heap.settle();
    const frame = heap.floats;
    let next = FIRST_SLOT + FRAME.parameters;
    for (let at = 0; at < rows.length; at++) frame[next++] = cells[rows[at] + columns[loops[at]]] + addends[at];
    for (let at = 0; at < slots.length; at++) {
      if (isBig[at]) heap.words[next++] = this.scalarAt(at) as bigint;
      else frame[next++] = slots[at] < 0 ? (this.scalarAt(at) as number) : cells[FIRST_NUMBER + slots[at]];
    }
    frame[FIRST_SLOT + FRAME.fault] = 0;
    totals.wasmRuns++;
    if (work < SHARED_WORK) kernel.run(FRAME_ADDRESS, scratchAddress(0), 0, extent);
    else dispatch(heap, kernel, { extent, granule: this.launch.tasks.granule, work }, 0, extent, repeatable);
    return frame[FIRST_SLOT + FRAME.fault];
  }

  private runScript(extent: number): number {
    const { rows, loops, addends, launch } = this;
    const { cells, columns, memories } = table;
    const parameters = launch.bindings.parameters.map(
      ({ unit }, at) => (cells[rows[at] + columns[loops[at]]] + addends[at]) / unit,
    );
    const scalars = launch.bindings.scalars.map((_, at) => this.scalarAt(at));
    scriptFault[0] = 0;
    (this.script as JsKernel)(
      viewsFor(launch, (buffer) => memories[buffer] as Memory),
      parameters,
      scalars,
      scriptFault,
      0,
      extent,
    );
    return scriptFault[0];
  }
}
