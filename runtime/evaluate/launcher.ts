// A plan that keeps being used gets a function of its own, which does what `valuesFor`, `operandsOf` and `PlanRunner` do
// for operands in the heap. It reads the sizes straight from the nodes, checks the guards, fills the frames and calls the
// kernels. Whatever else comes up, it leaves to them.

import { type Code, defineFunction, js, Lines } from '../../compiler/backends/js/code.js';
import { FRAME } from '../../compiler/backends/wasm/generate.js';
import type { Size } from '../../compiler/sizes/size.js';
import { PARALLEL_WORK } from '../../compiler/tuning.js';
import { isBig, type Scalar } from '../../compiler/types/scalar.js';
import type { Lazy } from '../graph/lazy.js';
import { allocate } from '../memory/allocate.js';
import type { Block } from '../memory/block.js';
import { readElement } from '../memory/elements.js';
import { ARENA, FRAME_ADDRESS, type Heap, scratchAddress } from '../memory/heap.js';
import { NestRunner } from '../run/nest.js';
import { totals } from '../settings.js';
import { dispatch } from '../threads/dispatch.js';
import type { Capture } from './capture.js';
import type { CachedPlan } from './plans.js';
import type { Measure } from './symbolic.js';

/** For each root, its memory or its number. The caller holds the blocks. */
export type Results = readonly (Block | Scalar | undefined)[];

/** Runs the plan, unless it does not hold or a check fails. The input at each place has moved by its entry of `shifts`. */
export type Launcher = (nodes: readonly Lazy[], shifts: Float64Array, isInPlace: boolean) => Results | undefined;

const FIRST_SLOT = FRAME_ADDRESS / 8;
const NO_RESULTS: Results = [];

/** Whether the result of `node` becomes a number, which needs no memory. */
export const isOneNumber = ({ kind, shape, dtype }: Lazy): boolean =>
  shape.length === 0 && (kind === 'reduce' || kind === 'ufunc') && !dtype.makeup && dtype.native === dtype;

function codeOf(size: Size): Code {
  if (typeof size === 'number') return js`${size}`;
  const terms = size.monomials.map(({ coefficient, factors }) =>
    [...(coefficient === 1 ? [] : [js`${coefficient}`]), ...factors.map(({ id }) => js`v${id}`)].reduce(
      (x, y) => js`${x} * ${y}`,
    ),
  );
  return js`(${[...terms, ...(size.constant === 0 ? [] : [js`${size.constant}`])].reduce((x, y) => js`${x} + ${y}`)})`;
}

function reading({ place, field, index }: Measure): Code {
  const readings = {
    shape: js`shape[${index}]`,
    strides: js`op.strides[${index}]`,
    offset: js`op.offset`,
    extent: js`op.lookups[${index}].extent`,
    stride: js`op.lookups[${index}].stride`,
    settled: js`op.settled[${index}]`,
  };
  return js`n${place}.${readings[field]}`;
}

class Writer {
  readonly lines = new Lines();
  /** The objects that the code refers to, as `given[i]`. */
  readonly given: unknown[] = [];
  /** The address of each buffer. */
  private readonly addresses: Code[] = [];
  /** Gives up, after the results have been allocated. */
  private abandon = js`return;`;

  constructor(
    private readonly plan: CachedPlan,
    private readonly capture: Capture,
    private readonly heap: Heap,
  ) {
    const { lines } = this;
    const used = [...plan.inputs, ...plan.scalars, ...plan.twins.flat(), ...plan.measures.map(({ place }) => place)];
    for (const place of new Set(used)) lines.add(js`const n${place} = nodes[${place}];`);
    this.checkGuards();
    const results = this.placeBuffers();
    lines.add(js`heap.settle();`);
    lines.add(js`const frame = heap.floats;`);
    const nests = plan.runner.steps.flat() as NestRunner[];
    for (const nest of nests) this.launch(nest);
    const kernels = plan.runner.steps.length;
    lines.add(js`totals.kernelsRun += ${kernels}, totals.cacheHits += ${kernels}, totals.wasmRuns += ${nests.length};`);
    lines.add(results.length === 0 ? js`return ${this.refer(NO_RESULTS)};` : js`return [${results}];`);
  }

  private refer(value: unknown): Code {
    return js`g${this.given.push(value) - 1}`;
  }

  private require(condition: Code): void {
    this.lines.add(js`if (!(${condition})) ${this.abandon}`);
  }

  private checkGuards(): void {
    const { lines, plan } = this;
    let id = 0;
    for (const measure of plan.measures) {
      const { size, unit } = measure;
      if (unit === 0) this.require(js`${reading(measure)} === ${codeOf(size)}`);
      else if (unit === 1) lines.add(js`const v${id++} = ${reading(measure)};`);
      else {
        this.require(js`${reading(measure)} % ${unit} === 0`);
        lines.add(js`const v${id++} = ${reading(measure)} / ${unit};`);
      }
    }
    for (const [a, b] of plan.twins)
      this.require(
        this.capture.nodes[a].kind === 'view'
          ? js`n${a}.sources[0] === n${b}.sources[0] && n${a}.op.offset === n${b}.op.offset`
          : js`Object.is(n${a}.op.value, n${b}.op.value)`,
      );
    for (const { id, quotient } of plan.variables)
      if (quotient) lines.add(js`const v${id} = Math.floor(${codeOf(quotient[0])} / ${codeOf(quotient[1])});`);
    for (const { size, least, most } of plan.guards) {
      if (least > -Infinity) this.require(js`${codeOf(size)} >= ${least}`);
      if (most < Infinity) this.require(js`${codeOf(size)} <= ${most}`);
    }
  }

  /** Temporaries and single numbers go into the arena. Gives the results, to be read after the kernels have run. */
  private placeBuffers(): Code[] {
    const { lines, addresses, plan } = this;
    const { kernels, outputs } = plan.runner.plan;
    const roots = this.capture.roots.filter(({ kind }) => kind !== 'write');
    for (const place of plan.inputs) {
      const isView = this.capture.nodes[place].kind === 'view';
      const address = isView ? js`n${place}.sources[0].address + n${place}.op.offset` : js`n${place}.address`;
      addresses.push(lines.constant(js`${address} + shifts[${place}]`));
    }
    const allocations = kernels.flatMap(({ allocates }) => allocates);
    const isBlock = (buffer: number): boolean =>
      outputs.includes(buffer) && !isOneNumber(roots[outputs.indexOf(buffer)]);
    const temporaries = allocations.filter(({ buffer }) => !isBlock(buffer));
    let top = js`${ARENA.temporaries}`;
    for (const { buffer, bytes } of temporaries) {
      addresses[buffer] = top;
      top = lines.constant(js`${top} + 64 * Math.ceil(${codeOf(bytes)} / 64)`);
    }
    if (temporaries.length > 0) this.require(js`${top} <= ${ARENA.end}`);

    const blocks = new Map<number, Code>();
    for (const { buffer, bytes } of allocations.filter((each) => isBlock(each.buffer))) {
      const block = lines.constant(js`allocate(${codeOf(bytes)})`);
      blocks.set(buffer, block);
      addresses[buffer] = js`${block}.address`;
      this.abandon = js`return void (${[...blocks.values()].map((each) => js`${each}.release()`)});`;
      this.require(js`${block}.memory.resident`);
    }
    for (const { buffer, bytes } of temporaries)
      if (!outputs.includes(buffer)) lines.add(js`totals.bytesAllocated += ${codeOf(bytes)};`);
    return outputs.map(
      (buffer, at) =>
        blocks.get(buffer) ?? js`readElement(heap.memory, ${addresses[buffer]}, ${this.refer(roots[at].dtype)})`,
    );
  }

  private launch(nest: NestRunner): void {
    const { lines, addresses } = this;
    const simd = nest.simdOn(this.heap);
    const { launch, isRepeatable } = simd;
    const { parameters, scalars, faults } = launch.bindings;
    let slot = FIRST_SLOT + FRAME.parameters;
    for (const { value, buffer } of parameters)
      lines.add(
        js`frame[${slot++}] = ${buffer === undefined ? codeOf(value) : js`${addresses[buffer]} + ${codeOf(value)}`};`,
      );
    for (const { type, slot: argument, value } of scalars) {
      const size = typeof value === 'object' && (isBig(type) ? js`BigInt(${codeOf(value)})` : codeOf(value));
      const scalar =
        argument === undefined ? size || js`${value as Scalar}` : js`n${this.plan.scalars[argument]}.op.value`;
      lines.add(js`${isBig(type) ? js`heap.words` : js`frame`}[${slot++}] = ${scalar};`);
    }
    if (faults.length > 0) lines.add(js`frame[${FIRST_SLOT + FRAME.fault}] = 0;`);
    const { granule, inOrder } = launch.tasks;
    const [module, extent, work] = [
      this.refer(simd.compiled()),
      codeOf(launch.tasks.extent),
      codeOf(launch.tasks.work),
    ];
    const tasks = js`{ extent: ${extent}, granule: ${granule}, work: ${work}, inOrder: ${inOrder ? js`true` : js`false`} }`;
    lines.add(js`if (${work} < ${PARALLEL_WORK}) ${module}.run(${FRAME_ADDRESS}, ${scratchAddress(0)}, 0, ${extent});`);
    lines.add(
      js`else dispatch(heap, ${module}, ${tasks}, 0, ${extent}, ${isRepeatable ? js`!isInPlace` : js`false`});`,
    );
    if (faults.length > 0) this.require(js`frame[${FIRST_SLOT + FRAME.fault}] === 0`);
  }
}

/** The launcher of `plan`, of whose form `capture` is a graph. Nothing if it sorts or compacts, or no code may be generated. */
export function launcherFor(plan: CachedPlan, capture: Capture, heap: Heap): Launcher | undefined {
  if (!plan.runner.steps.flat().every((step) => step instanceof NestRunner)) return undefined;
  const { lines, given } = new Writer(plan, capture, heap);
  const names = [js`heap, totals, allocate, readElement, dispatch`, ...given.map((_, at) => js`g${at}`)];
  return defineFunction(js`launch(nodes, shifts, isInPlace)`, lines, names, [
    heap,
    totals,
    allocate,
    readElement,
    dispatch,
    ...given,
  ]);
}
