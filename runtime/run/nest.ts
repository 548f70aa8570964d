import { resumableAxis, taskAxis } from '../../compiler/loops/tasks.js';
import type { Nest } from '../../compiler/nest/nest.js';
import { workOfNest } from '../../compiler/nest/nest.js';
import { withPlaces } from '../../compiler/nest/rewrite.js';
import { specialise } from '../../compiler/nest/specialise.js';
import { buffersRead, buffersWritten } from '../../compiler/passes/lifetimes.js';
import { type Size, valueIn } from '../../compiler/sizes/size.js';
import { sameShape } from '../../compiler/types/shape.js';
import type { Formulas } from '../../compiler/ufuncs/expand.js';
import { DiskMemory } from '../disk/memory.js';
import { type Heap, theHeap } from '../memory/heap.js';
import { type Checkpoint, inSlices, sliceHere } from '../threads/background.js';
import { tryGathering } from './gather.js';
import { type Operands, tasksIn } from './operands.js';
import { ScriptRunner } from './script.js';
import { SimdRunner } from './simd.js';
import { Split } from './split.js';
import { Streamer } from './stream.js';
import { currentBackend } from './targets.js';

/** Less work than this on foreign memory is over in JavaScript before its blocks are worked out. */
const STREAMED_WORK = 1 << 16;

/** A JavaScript kernel over a file's pages reports its progress this many times. */
const PAGED_PARTS = 100;

/** JavaScript that only stands in for WebAssembly takes its formulas, so that where an array lies changes no bit. */
const currentFormulas = (): Formulas => (currentBackend() === 'js' ? 'form' : 'vector');

/** The same nest, reaching every buffer through a DataView. */
const throughDataViews = (nest: Nest): Nest => withPlaces(nest, (place) => ({ ...place, aligned: false }));

/** Runs one nest of a plan on whichever back end suits the settings and where its buffers lie this time. */
export class NestRunner {
  readonly buffers: readonly number[];
  private readonly work: Size;
  private script: ScriptRunner | undefined;
  private unaligned: ScriptRunner | undefined;
  private simd: SimdRunner | undefined;
  private sliced: SimdRunner | undefined;
  private streamers: Streamer[] | undefined;
  private latest: { values: readonly number[]; runner: NestRunner } | undefined;

  constructor(readonly nest: Nest) {
    this.work = workOfNest(nest);
    this.buffers = [...new Set([...buffersRead(nest), ...buffersWritten(nest)])];
  }

  /** Writes the program for the current back end. That may add guards, so it comes before the plan is finished. */
  prepare(): void {
    if (currentBackend() === 'wasm') this.simdOn(theHeap() as Heap);
    else this.script = new ScriptRunner(this.nest);
  }

  simdOn(heap: Heap): SimdRunner {
    this.simd ??= new SimdRunner(this.nest, heap);
    return this.simd;
  }

  /** The runner of this nest with `values` for its variables. Only such a nest can be split into blocks. */
  specialisedFor(values: readonly number[]): NestRunner {
    if (values.length === 0) return this;
    if (!this.latest || !sameShape(this.latest.values, values))
      this.latest = { values, runner: new NestRunner(specialise(this.nest, values)) };
    return this.latest.runner;
  }

  run(operands: Operands): void {
    const { values, onDisk } = operands;
    if (this.isResident(operands)) this.simdOn(theHeap() as Heap).run(operands);
    else if (onDisk || (currentBackend() === 'wasm' && valueIn(this.work, values) >= STREAMED_WORK))
      this.specialisedFor(values).runBlocks(operands);
    else this.scriptFor(operands).run(operands, currentFormulas());
  }

  /** Runs the steps `from..to-1` of the loop that tasks share, or all of them. The nest must be specialised. */
  runBlocks(operands: Operands, from?: number, to?: number): void {
    if (this.isResident(operands)) {
      this.simdOn(theHeap() as Heap).run(operands, from, to);
      return;
    }
    if (currentBackend() === 'wasm') {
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
    else this.scriptFor(operands).run(operands, currentFormulas(), from, to);
  }

  /** As `run`, while the event loop goes on. */
  async runInSlices(operands: Operands, checkpoint: Checkpoint): Promise<void> {
    const { nest } = this;
    if (this.isResident(operands)) {
      this.sliced ??= new SimdRunner(nest, theHeap() as Heap, taskAxis(nest) ?? resumableAxis(nest));
      return this.sliced.runInSlices(operands, checkpoint);
    }
    const runner = this.specialisedFor(operands.values);
    const [{ axis, tasks }] = Split.waysOf(runner.nest);
    return inSlices(
      tasks,
      (from, to) => sliceHere(() => (axis ? runner.runBlocks(operands, from, to) : runner.runBlocks(operands))),
      checkpoint,
    );
  }

  private isResident({ blocks }: Operands): boolean {
    return currentBackend() === 'wasm' && this.buffers.every((buffer) => blocks[buffer].memory.resident);
  }

  private scriptFor(operands: Operands): ScriptRunner {
    if (!operands.onDisk) {
      this.script ??= new ScriptRunner(this.nest);
      if (this.script.suits(operands)) return this.script;
    }
    this.unaligned ??= new ScriptRunner(throughDataViews(this.nest));
    return this.unaligned;
  }

  private runPaged(operands: Operands, from = 0, to?: number): void {
    const paged = this.scriptFor(operands);
    const { extent, granule } = tasksIn(paged.launch.tasks, []);
    const files = new Set(
      this.buffers.map((buffer) => operands.blocks[buffer].memory).filter((memory) => memory instanceof DiskMemory),
    );
    const size = operands.progress ? Math.ceil(extent / PAGED_PARTS / granule) * granule : extent;
    for (let start = from; start < (to ?? extent); start += size) {
      const end = Math.min(to ?? extent, start + size);
      [...files].reduce(
        (inner, file) => () => file.paged.batch(inner),
        () => paged.run(operands, currentFormulas(), start, end),
      )();
      operands.progress?.(end / extent);
    }
  }
}
