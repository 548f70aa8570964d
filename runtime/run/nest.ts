import type { Backend } from '../../compiler/loops/program.js';
import { type Tasks, taskAxis, tasksOf } from '../../compiler/loops/tasks.js';
import { type Nest, rootsOf, workOf } from '../../compiler/nest/nest.js';
import { buffersRead, buffersWritten } from '../../compiler/passes/lifetimes.js';
import { type Heap, theHeap } from '../memory/heap.js';
import { settings } from '../settings.js';
import type { Operands } from './operands.js';
import { ScriptRunner } from './script.js';
import { SimdRunner } from './simd.js';
import { Streamer } from './stream.js';

/** Below this much work a run takes under a microsecond either way, and JavaScript compiles sooner. */
const WASM_WORK = 256;

export const preferredBackend = (work: number): Backend =>
  settings.backend === 'js' || (settings.backend === 'auto' && work < WASM_WORK) || !theHeap() ? 'js' : 'wasm';

/** Runs one nest of a plan on whichever back end suits the settings and where its buffers lie this time. */
export class NestRunner {
  private readonly work: number;
  private readonly buffers: readonly number[];
  private script: ScriptRunner | undefined;
  private simd: SimdRunner | undefined;
  private stream: { streamer: Streamer; tasks: Tasks } | undefined;

  constructor(private readonly nest: Nest) {
    this.work = workOf(nest.axes, rootsOf(nest));
    this.buffers = [...new Set([...buffersRead(nest), ...buffersWritten(nest)])];
  }

  run(operands: Operands): void {
    if (preferredBackend(this.work) === 'wasm') {
      if (this.buffers.every((buffer) => operands.blocks[buffer].memory.resident)) {
        this.simdRunner().run(operands.addresses, operands.scalars);
        return;
      }
      this.stream ??= { streamer: new Streamer(this.nest), tasks: tasksOf(this.nest, taskAxis(this.nest), 1) };
      if (this.stream.streamer.tryRun(this.stream.tasks, operands, () => this.simdRunner())) return;
    }
    this.script ??= new ScriptRunner(this.nest);
    this.script.run(operands);
  }

  private simdRunner(): SimdRunner {
    this.simd ??= new SimdRunner(this.nest, theHeap() as Heap);
    return this.simd;
  }
}
