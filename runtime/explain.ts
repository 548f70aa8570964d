import { generateJs } from '../compiler/backends/js/generate.js';
import { generateWasm } from '../compiler/backends/wasm/generate.js';
import { buildLaunch } from '../compiler/loops/build.js';
import { showProgram } from '../compiler/loops/program.js';
import { buffersRead, buffersWritten } from '../compiler/passes/lifetimes.js';
import type { Kernel, Plan, Step } from '../compiler/plan.js';
import { valueIn } from '../compiler/sizes/size.js';
import { PARALLEL_WORK } from '../compiler/tuning.js';
import { showShape } from '../compiler/types/shape.js';
import { asDot, asMermaid, diagramOf } from './diagram.js';
import { captureOf, layoutIn } from './evaluate/capture.js';
import { planFor } from './evaluate/plans.js';
import { type Lazy, numberIn } from './graph/lazy.js';
import { currentBackend } from './run/nest.js';
import { tasksIn } from './run/operands.js';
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

function describeStep(step: Step, values: Values, withCode: boolean): string {
  if (step.kind === 'sizing') return `  allocate b${step.target} for as many elements as b${step.counts} counts`;
  if (step.kind === 'sorting')
    return `  sort ${counted(valueIn(step.rows, values), 'row')} of ${counted(valueIn(step.length, values), 'key')}`;
  const backend = currentBackend();
  const launch = buildLaunch(step, backend);
  const [{ program }, tasks] = [launch, tasksIn(launch.tasks, values)];
  const threads = backend === 'wasm' && tasks.work >= PARALLEL_WORK && tasks.extent > tasks.granule ? threadCount() : 1;
  const how = backend === 'js' ? 'JavaScript' : `WASM SIMD on ${counted(threads, 'thread')}`;
  const head = `  loops over ${showShape(step.axes.map(({ extent }) => valueIn(extent, values)))}, as ${how}`;
  if (!withCode) return head;
  const code =
    backend === 'js'
      ? generateJs(program)
      : `${showProgram(program)}\n(${counted(generateWasm(program).length, 'byte')} of WebAssembly)`;
  return `${head}\n${indent(code)}`;
}

function asText(inputs: readonly string[], { kernels, describe }: Plan, values: Values, withCode: boolean): string {
  const descriptions = describe(values);
  const names = (buffers: readonly number[]): string => buffers.map((buffer) => `b${buffer}`).join(', ') || 'nothing';
  const total = kernels.reduce((bytes, kernel) => bytes + bytesOf(kernel, values), 0);
  return [
    `${counted(kernels.length, 'kernel')}, ${counted(total, 'byte')} allocated`,
    ...inputs,
    ...kernels.flatMap((kernel, at) => {
      const { reads, writes } = buffersOf(kernel);
      const head = `kernel ${at + 1}: ${descriptions[at].title}; reads ${names(reads)}; writes ${names(writes)}; allocates ${counted(bytesOf(kernel, values), 'byte')}`;
      return [head, ...kernel.steps.map((step) => describeStep(step, values, withCode))];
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
    return asText(lines, plan, values, format === 'text');
  }
  const numbers = cached.scalars.map((place) => `${numberIn(capture.nodes[place])}`);
  return (format === 'dot' ? asDot : asMermaid)(diagramOf(inputs, numbers, plan.describe(values)));
}
