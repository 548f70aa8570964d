// A plan that keeps being used gets a function of its own, which does for one graph all that the general path does for
// any: it recognises the graph, fills the frames, calls the kernels and settles the roots. Whatever else comes up, such as
// a refusal or a full heap, it leaves to the general path.

import { type Code, defineFunction, js } from '../../compiler/backends/js/code.js';
import type { Bindings } from '../../compiler/loops/program.js';
import { FRAME } from '../../compiler/loops/program.js';
import { float64 } from '../../compiler/types/dtype.js';
import { isBig, type Scalar } from '../../compiler/types/scalar.js';
import type { Layout } from '../graph/layout.js';
import { type Lazy, mixHint, Trait } from '../graph/lazy.js';
import type { Protector } from '../graph/protector.js';
import { allocate } from '../memory/allocate.js';
import { readElement } from '../memory/elements.js';
import { ARENA, FRAME_ADDRESS, type Heap, scratchAddress } from '../memory/heap.js';
import type { NestRunner } from '../run/nest.js';
import { NATIVE_WORK } from '../run/targets.js';
import { settings, totals } from '../settings.js';
import { type Capture, holderOf, isInput, layoutIn } from './capture.js';
import { countCached, linkLauncher } from './forms.js';
import { readingOfInput } from './hazards.js';
import type { CachedPlan } from './plans.js';
import { codeOf, Recogniser } from './recognise.js';
import { stage, stagedBytes } from './staging.js';

/** Computes `root`, or writes it to `layout` in `target`, which lies in the heap. Says whether it has. */
export type Launcher = (root: Lazy, target?: Lazy, layout?: Layout, protector?: Protector) => boolean;

const FIRST_SLOT = FRAME_ADDRESS / 8;
/** Generating a launcher takes about as long as it saves in a few dozen runs, and a plan that ran this often runs on. */
const RUNS_BEFORE_LAUNCHER = 4;
const MAX_LAUNCHERS_OF_A_PLAN = 8;
/** On arrays of this mean size, the kernels take so long that a launcher would save nothing to speak of. */
const LARGE_SIZE = 1 << 17;
const BYTES_PER_NODE = 3000;
/** A larger result is left to the general path, which knows the limits. */
const MAX_RESULT_BYTES = 1 << 28;

/** Whether the result of `node` becomes a number, which needs no memory. */
export const isOneNumber = ({ kind, shape, dtype }: Lazy): boolean =>
  shape.length === 0 && (kind === 'reduce' || kind === 'ufunc') && !dtype.makeup && dtype.native === dtype;

export const hintOfWrite = (value: Lazy, { shape }: Layout): number => mixHint(value.hint, shape.length);

const sum = (terms: readonly Code[]): Code => terms.reduce((x, y) => js`${x} + ${y}`, js`0`);

class LauncherWriter extends Recogniser {
  /** The address of each buffer, and the statements that give up what has been begun. */
  private readonly addresses: Code[] = [];
  private undoing = js``;

  write(heap: Heap): Launcher | undefined {
    const { lines, plan } = this;
    const { steps } = plan.runner;
    const nests = steps.flat() as NestRunner[];
    const temporaries = this.placeTemporaries();
    if (this.capture.target) this.protect();
    lines.add(js`heap.settle();`);
    this.placeInputs();
    const settlings = this.placeResults();
    lines.add(js`const frame = heap.floats;`);
    for (const nest of nests) this.launch(nest, heap);
    lines.add(js`totals.kernelsRun += ${steps.length}, totals.cacheHits += ${steps.length};`);
    if (temporaries.length > 0) lines.add(js`totals.bytesAllocated += ${sum(temporaries)};`);
    for (const node of this.nodes)
      if (node.sources.length > 0 && !isInput(node)) lines.add(js`n${node.place}.wasFused = true;`);
    for (const settling of settlings) lines.add(settling);
    if (this.capture.target) lines.add(js`finish?.(true);`);
    lines.add(js`return true;`);
    const names = [js`heap, totals`, ...this.given.map((_, at) => js`g${at}`)];
    return defineFunction(js`launch(root, target, layout, protector)`, lines, names, [heap, totals, ...this.given]);
  }

  /** The root that a buffer is for, if any. */
  private rootOf(buffer: number): Lazy | undefined {
    return this.capture.roots[this.plan.runner.plan.outputs.indexOf(buffer)];
  }

  private onDecline(statement: Code): void {
    this.undoing = js`${statement} ${this.undoing}`;
    this.decline = js`{ ${this.undoing}return false; }`;
  }

  /** Temporaries and single numbers go into the arena. Gives the sizes of the temporaries. */
  private placeTemporaries(): Code[] {
    const sizes: Code[] = [];
    let top = js`${ARENA.temporaries}`;
    for (const { buffer, bytes } of this.plan.runner.plan.kernels.flatMap(({ allocates }) => allocates)) {
      const root = this.rootOf(buffer);
      if (root && !isOneNumber(root)) {
        this.require(js`${codeOf(bytes)} <= ${MAX_RESULT_BYTES}`);
        continue;
      }
      if (!root) sizes.push(codeOf(bytes));
      this.addresses[buffer] = top;
      top = this.lines.constant(
        js`${top} + ${typeof bytes === 'number' ? 64 * Math.ceil(bytes / 64) : js`64 * Math.ceil(${codeOf(bytes)} / 64)`}`,
      );
    }
    if (sizes.length > 0) this.require(js`${top} <= ${ARENA.end}`);
    const foreign = this.nodes.filter((node) => isInput(node) && !holderOf(node).isInHeap);
    if (foreign.length > 0)
      this.require(
        js`${sum(foreign.map(({ place }) => js`${this.refer(stagedBytes)}(n${place})`))} <= ${ARENA.temporaries - ARENA.inputs}`,
      );
    return sizes;
  }

  /** Counts the readers of the target that end with the write, as the capture does. Others need the protector. */
  private protect(): void {
    const { lines, nodes } = this;
    const ending = new Map([[nodes[nodes.length - 1], js`(!root.held && root.readers === 0)`]]);
    const reads: Code[] = [];
    lines.add(js`let finish;`);
    lines.block(js`if (protector !== undefined && (target.readers > 0 || target.traits !== ${Trait.InHeap}))`, () => {
      for (const node of nodes.toReversed()) {
        const ends = lines.constant(ending.get(node) as Code);
        if (isInput(node) && node.kind === 'view') reads.push(js`+(${ends} && h${node.place} === target)`);
        for (const source of isInput(node) ? [] : node.sources) {
          if (source.kind === 'stored') reads.push(js`+(${ends} && n${source.place} === target)`);
          ending.set(source, js`${ends} && !n${source.place}.held && n${source.place}.readers === 1`);
        }
      }
      const readers = lines.constant(js`target.readers - (${sum(reads)})`);
      const replays = nodes.filter(isInput).map(({ place }) => js`h${place}.history?.replays ?? 0`);
      lines.block(js`if (${readers} > 0 || target.traits !== ${Trait.InHeap})`, () => {
        lines.add(js`finish = protector(layout, root, ${readers}, Math.max(${[js`0`, ...replays]}));`);
        lines.add(js`if (finish === undefined) return true;`);
      });
    });
    this.onDecline(js`finish?.(false);`);
  }

  private placeInputs(): void {
    const { lines } = this;
    let top = js`${ARENA.inputs}`;
    for (const [slot, place] of this.plan.inputs.entries()) {
      const node = this.capture.nodes[place];
      const own = node.kind === 'view' ? js`h${place}.address + o${place}.offset` : js`h${place}.address`;
      const isStaged = !holderOf(node).isInHeap;
      this.addresses[slot] = lines.constant(isStaged ? js`${this.refer(stage)}(n${place}, heap, ${top})` : own);
      if (isStaged) top = js`${top} + ${this.refer(stagedBytes)}(n${place})`;
    }
  }

  /** Allocates the results. Gives the statements that settle the roots. */
  private placeResults(): Code[] {
    const { lines, addresses } = this;
    const { kernels, outputs } = this.plan.runner.plan;
    const allocations = kernels.flatMap(({ allocates }) => allocates);
    return outputs.map((buffer) => {
      const root = this.rootOf(buffer) as Lazy;
      if (isOneNumber(root)) {
        const value =
          root.dtype === float64
            ? js`frame[${addresses[buffer]} / 8]`
            : js`${this.refer(readElement)}(heap.memory, ${addresses[buffer]}, ${this.refer(root.dtype)})`;
        return js`n${root.place}.settleAs(${value});`;
      }
      const { bytes = 0 } = allocations.find((each) => each.buffer === buffer) ?? {};
      const block = lines.constant(js`${this.refer(allocate)}(${codeOf(bytes)})`);
      addresses[buffer] = js`${block}.address`;
      this.onDecline(js`${block}.release();`);
      this.require(js`${block}.memory.resident`);
      return js`n${root.place}.settle(${block});`;
    });
  }

  /** Little work goes straight to the WebAssembly kernel. The nest's runner takes the rest to native code and to threads. */
  private launch(nest: NestRunner, heap: Heap): void {
    const { lines, addresses, plan } = this;
    const simd = nest.simdOn(heap);
    const { bindings, tasks } = simd.launch;
    const scalars = plan.scalars.map((place) => js`o${place}.value`);
    const values = plan.variables.map(({ id }) => js`v${id}`);
    const used = Array.from(addresses, (address, buffer) => (nest.buffers.includes(buffer) ? address : js`0`));
    const isInPlace = this.capture.targetReads > 1 ? js`true` : js`false`;
    const attempt = js`${this.refer(simd)}.attempt({ addresses: [${used}], scalars: [${scalars}], values: [${values}], isInPlace: ${isInPlace} });`;
    const mayFault = bindings.faults.length > 0;
    if (nest.nest.target || settings.backend === 'native') lines.add(attempt);
    else {
      lines.add(js`if (${codeOf(tasks.work)} >= ${NATIVE_WORK}) ${attempt}`);
      lines.block(js`else`, () => {
        this.fillFrame(bindings, scalars);
        if (mayFault) lines.add(js`frame[${FIRST_SLOT + FRAME.fault}] = 0;`);
        lines.add(
          js`${this.refer(simd.asWasm().kernel)}.run(${FRAME_ADDRESS}, ${scratchAddress(0)}, 0, ${codeOf(tasks.extent)});`,
        );
        lines.add(js`totals.wasmRuns++;`);
      });
    }
    if (mayFault) this.require(js`frame[${FIRST_SLOT + FRAME.fault}] === 0`);
  }

  private fillFrame({ parameters, scalars }: Bindings, given: readonly Code[]): void {
    const { lines, addresses } = this;
    let slot = FIRST_SLOT + FRAME.parameters;
    for (const { value, buffer } of parameters)
      lines.add(
        js`frame[${slot++}] = ${buffer === undefined ? codeOf(value) : js`${addresses[buffer]} + ${codeOf(value)}`};`,
      );
    for (const { type, slot: argument, value } of scalars) {
      const size = typeof value === 'object' && (isBig(type) ? js`BigInt(${codeOf(value)})` : codeOf(value));
      const scalar = argument === undefined ? size || js`${value as Scalar}` : given[argument];
      lines.add(js`${isBig(type) ? js`heap.words` : js`frame`}[${slot++}] = ${scalar};`);
    }
  }
}

/** Notes that `plan` is about to run for `capture`, which has one root, and leaves a launcher for the next time if that pays. */
export function learn(plan: CachedPlan, capture: Capture, heap: Heap): void {
  const { nodes, target, questions } = capture;
  const root = nodes[nodes.length - 1];
  if (
    ++plan.runs < RUNS_BEFORE_LAUNCHER ||
    !plan.runner.isAllNests ||
    nodes.reduce((total, node) => total + (isInput(node) ? 0 : node.size), 0) > LARGE_SIZE * nodes.length ||
    (target && (root.sources.length > 2 || !target.isInHeap))
  )
    return;
  const written = target && layoutIn(nodes[0]);
  const facts = nodes
    .filter(isInput)
    .map((input) =>
      holderOf(input).isInHeap ? (target ? readingOfInput(input, target, written as Layout) : 0) : 'foreign',
    );
  const key = [...facts, ...questions.map(({ answer }) => +answer)].join();
  const { launchers } = plan;
  if (!launchers.has(key) && launchers.size < MAX_LAUNCHERS_OF_A_PLAN) {
    launchers.set(key, new LauncherWriter(plan, capture, written).write(heap));
    countCached(BYTES_PER_NODE * nodes.length);
  }
  const launcher = launchers.get(key);
  if (launcher) linkLauncher(written ? hintOfWrite(root.sources[1], written) : root.hint, launcher);
}
