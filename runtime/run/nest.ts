import type { Backend } from '../../compiler/loops/program.js';
import { resumableAxis, taskAxis } from '../../compiler/loops/tasks.js';
import type { Nest } from '../../compiler/nest/nest.js';
import { workOfNest } from '../../compiler/nest/nest.js';
import { withPlaces } from '../../compiler/nest/rewrite.js';
import { buffersRead, buffersWritten } from '../../compiler/passes/lifetimes.js';
import { DiskMemory } from '../disk/memory.js';
import { type Heap, theHeap } from '../memory/heap.js';
import { settings } from '../settings.js';
import { type Checkpoint, inSlices, sliceHere } from '../threads/background.js';
import { tryGathering } from './gather.js';
import type { Operands } from './operands.js';
import { ScriptRunner } from './script.js';
import { SimdRunner } from './simd.js';
import { Split } from './split.js';
import { Streamer } from './stream.js';

/** Below this much work a run takes under a microsecond either way, and JavaScript compiles sooner. */
const WASM_WORK = 256;

/** A JavaScript kernel over a file's pages reports its progress this many times. */
const PAGED_PARTS = 100;

export const preferredBackend = (work: number): Backend =>
  settings.backend === 'js' || (settings.backend === 'auto' && work < WASM_WORK) || !theHeap() ? 'js' : 'wasm';

/** The same nest, reaching every buffer through a DataView. */
const throughDataViews = (nest: Nest): Nest => withPlaces(nest, (place) => ({ ...place, aligned: false }));

/** Runs one nest of a plan on whichever back end suits the settings and where its buffers lie this time. */
export class NestRunner {
  readonly buffers: readonly number[];
  private readonly work: number;
  private script: ScriptRunner | undefined;
  private paged: ScriptRunner | undefined;
  private simd: SimdRunner | undefined;
  private sliced: SimdRunner | undefined;
  private streamers: Streamer[] | undefined;

  constructor(readonly nest: Nest) {
    this.work = workOfNest(nest);
    this.buffers = [...new Set([...buffersRead(nest), ...buffersWritten(nest)])];
  }

  get backend(): Backend {
    return preferredBackend(this.work);
  }

  /** Runs the steps `from..to-1` of the loop that tasks share, or the whole nest. */
  run(operands: Operands, from?: number, to?: number): void {
    if (this.backend === 'wasm') {
      if (this.buffers.every((buffer) => operands.blocks[buffer].memory.resident)) {
        this.simd ??= new SimdRunner(this.nest, theHeap() as Heap);
        this.simd.run(operands.addresses, operands.scalars, from, to);
        return;
      }
      this.streamers ??= Split.waysOf(this.nest).map((split) => new Streamer(this.nest, split));
      const ways = this.streamers.slice(0, to === undefined ? undefined : 1);
      if (ways.some((each) => each.tryRun(operands, from, to))) return;
      if (
        operands.onDisk &&
        !this.nest.sweep &&
        ways.some(({ split }) => tryGathering(this.nest, split, operands, from, to))
      )
        return;
    }
    if (operands.onDisk) this.runPaged(operands, from, to);
    else {
      this.script ??= new ScriptRunner(this.nest);
      this.script.run(operands, from, to);
    }
  }

  /** As `run`, while the event loop goes on. */
  async runInSlices(operands: Operands, checkpoint: Checkpoint): Promise<void> {
    const { nest } = this;
    if (this.backend === 'wasm' && this.buffers.every((buffer) => operands.blocks[buffer].memory.resident)) {
      this.sliced ??= new SimdRunner(nest, theHeap() as Heap, taskAxis(nest) ?? resumableAxis(nest));
      return this.sliced.runInSlices(operands, checkpoint);
    }
    const [{ axis, tasks }] = Split.waysOf(nest);
    return inSlices(
      tasks,
      (from, to) => sliceHere(() => (axis ? this.run(operands, from, to) : this.run(operands))),
      checkpoint,
    );
  }

  private runPaged(operands: Operands, from = 0, to?: number): void {
    this.paged ??= new ScriptRunner(throughDataViews(this.nest));
    const { paged } = this;
    const { extent, granule } = paged.launch.tasks;
    const files = new Set(
      this.buffers.map((buffer) => operands.blocks[buffer].memory).filter((memory) => memory instanceof DiskMemory),
    );
    const size = operands.progress ? Math.ceil(extent / PAGED_PARTS / granule) * granule : extent;
    for (let start = from; start < (to ?? extent); start += size) {
      const end = Math.min(to ?? extent, start + size);
      [...files].reduce(
        (inner, file) => () => file.paged.batch(inner),
        () => paged.run(operands, start, end),
      )();
      operands.progress?.(end / extent);
    }
  }
}
