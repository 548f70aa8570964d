import { generateJs } from '../compiler/backends/js/generate.js';
import { generateWasm } from '../compiler/backends/wasm/generate.js';
import { generateNative } from '../compiler/backends/x64/generate.js';
import type { Launch } from '../compiler/loops/build.js';
import { buildLaunch } from '../compiler/loops/build.js';
import type { Program } from '../compiler/loops/program.js';
import { showProgram } from '../compiler/loops/program.js';
import { buffersRead, buffersWritten } from '../compiler/passes/lifetimes.js';
import type { Kernel } from '../compiler/plan.js';
import { valueIn } from '../compiler/sizes/size.js';
import type { TargetName } from '../compiler/target.js';
import { TARGETS } from '../compiler/target.js';
import { PARALLEL_WORK } from '../compiler/tuning.js';
import { showShape } from '../compiler/types/shape.js';
import { asDot, asMermaid, diagramOf } from './diagram.js';
import { captureOf, layoutIn } from './evaluate/capture.js';
import { planFor } from './evaluate/plans.js';
import { type Lazy, numberIn } from './graph/lazy.js';
import { type Heap, theHeap } from './memory/heap.js';
import { NestRunner } from './run/nest.js';
import { tasksIn } from './run/operands.js';
import type { PlanRunner, StepRunner } from './run/plan.js';
import { currentBackend } from './run/targets.js';
import { threadCount } from './threads/dispatch.js';

/** `'brief'` is `'text'` without the code. */
export type ExplainFormat = 'text' | 'brief' | 'dot' | 'mermaid';

type Values = readonly number[];

const indent = (text: string): string => text.replace(/^/gm, '    ');
const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
const bytesOf = ({ allocates }: Kernel, values: Values): number =>
  allocates.reduce((total, { bytes }) => total + valueIn(bytes, values), 0);

function buffersOf({ steps }: Kernel): { reads: number[]; writes: number[] } {
  const writes = [...new Set(steps.flatMap(buffersWritten))];
  return { reads: [...new Set(steps.flatMap(buffersRead))].filter((buffer) => !writes.includes(buffer)), writes };
}

const TITLES: Readonly<Record<TargetName, string>> = {
  js: 'JavaScript',
  simd128: 'WASM SIMD',
  relaxed128: 'WASM SIMD',
  avx2: 'native AVX2',
  avx512: 'native AVX-512',
};

function launchOf(runner: NestRunner, values: Values): Launch {
  if (currentBackend() === 'js') return buildLaunch(runner.nest, TARGETS.js);
  const simd = runner.simdOn(theHeap() as Heap);
  return simd.nativeFor(valueIn(simd.launch.tasks.work, values), false)?.launch ?? simd.launch;
}

function codeOf(program: Program): string {
  const { backend } = program.target;
  if (backend === 'js') return generateJs(program);
  const { length } = backend === 'wasm' ? generateWasm(program) : generateNative(program).bytes;
  return `${showProgram(program)}\n(${counted(length, 'byte')} of ${backend === 'wasm' ? 'WebAssembly' : 'machine code'})`;
}

function describeStep(step: StepRunner, values: Values, withCode: boolean): string {
  if (step instanceof NestRunner) {
    const launch = launchOf(step, values);
    const [{ target }, { work, extent, granule }] = [launch.program, tasksIn(launch.tasks, values)];
    const threads = work >= PARALLEL_WORK && extent > granule ? threadCount() : 1;
    const how = TITLES[target.name] + (target.backend === 'js' ? '' : ` on ${counted(threads, 'thread')}`);
    const head = `  loops over ${showShape(step.nest.axes.map((axis) => valueIn(axis.extent, values)))}, as ${how}`;
    return withCode ? `${head}\n${indent(codeOf(launch.program))}` : head;
  }
  if (step.kind === 'sizing') return `  allocate b${step.target} for as many elements as b${step.counts} counts`;
  return `  sort ${counted(valueIn(step.rows, values), 'row')} of ${counted(valueIn(step.length, values), 'key')}`;
}

function asText(inputs: readonly string[], { plan, steps }: PlanRunner, values: Values, withCode: boolean): string {
  const { kernels, describe } = plan;
  const descriptions = describe(values);
  const names = (buffers: readonly number[]): string => buffers.map((buffer) => `b${buffer}`).join(', ') || 'nothing';
  const total = kernels.reduce((bytes, kernel) => bytes + bytesOf(kernel, values), 0);
  return [
    `${counted(kernels.length, 'kernel')}, ${counted(total, 'byte')} allocated`,
    ...inputs,
    ...kernels.flatMap((kernel, at) => {
      const { reads, writes } = buffersOf(kernel);
      const head = `kernel ${at + 1}: ${descriptions[at].title}; reads ${names(reads)}; writes ${names(writes)}; allocates ${counted(bytesOf(kernel, values), 'byte')}`;
      return [head, ...steps[at].map((step) => describeStep(step, values, withCode))];
    }),
  ].join('\n');
}

/** The plan that computing `nodes` would run. Nothing runs. */
export function explain(nodes: readonly Lazy[], format: ExplainFormat): string {
  const capture = captureOf(nodes.filter(({ block }) => !block));
  const { plan: cached, values } = planFor(capture);
  const { plan } = cached.runner;
  const inputs = cached.inputs.map((place, slot) => {
    const { dtype, shape, strides } = layoutIn(capture.nodes[place]);
    return { slot, strides, type: `${dtype.kind === 'V' ? dtype.name : dtype} ${showShape(shape)}` };
  });
  if (format === 'text' || format === 'brief') {
    const lines = inputs.map(({ slot, type, strides }) => `b${slot}: input ${type}, strides ${showShape(strides)}`);
    return asText(lines, cached.runner, values, format === 'text');
  }
  const numbers = cached.scalars.map((place) => `${numberIn(capture.nodes[place])}`);
  return (format === 'dot' ? asDot : asMermaid)(diagramOf(inputs, numbers, plan.describe(values)));
}
