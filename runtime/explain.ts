import { generateJs } from '../compiler/backends/js/generate.js';
import { generateWasm } from '../compiler/backends/wasm/generate.js';
import { type Node, topologicalOrder } from '../compiler/graph/node.js';
import { buildLaunch } from '../compiler/loops/build.js';
import { showProgram } from '../compiler/loops/program.js';
import { workOfNest } from '../compiler/nest/nest.js';
import { buffersRead, buffersWritten } from '../compiler/passes/lifetimes.js';
import { plan } from '../compiler/pipeline.js';
import type { Kernel, Step } from '../compiler/plan.js';
import { PARALLEL_WORK } from '../compiler/tuning.js';
import { showShape } from '../compiler/types/shape.js';
import { asDot, asMermaid, diagramOf } from './diagram.js';
import { Capture } from './evaluate/capture.js';
import { isSmall } from './evaluate/choice.js';
import type { Lazy } from './graph/lazy.js';
import { preferredBackend } from './run/nest.js';
import { threadCount } from './threads/dispatch.js';

/** `'brief'` is `'text'` without the code. */
export type ExplainFormat = 'text' | 'brief' | 'dot' | 'mermaid';

const SMALL =
  'This is the plan for large arrays. These are small, so each reduction, and each expression that a view reads, runs as a kernel of its own.';

const indent = (text: string): string => text.replace(/^/gm, '    ');
const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
const bytesOf = ({ allocates }: Kernel): number => allocates.reduce((total, { bytes }) => total + bytes, 0);

function buffersOf({ steps }: Kernel): { reads: number[]; writes: number[] } {
  const writes = [...new Set(steps.flatMap(buffersWritten))];
  return { reads: [...new Set(steps.flatMap(buffersRead))].filter((buffer) => !writes.includes(buffer)), writes };
}

function describeStep(step: Step, withCode: boolean): string {
  if (step.kind === 'sizing') return `  allocate b${step.target} for as many elements as b${step.counts} counts`;
  if (step.kind === 'sorting') return `  sort ${counted(step.rows, 'row')} of ${counted(step.length, 'key')}`;
  const backend = preferredBackend(workOfNest(step));
  const { program, tasks } = buildLaunch(step, backend);
  const threads = backend === 'wasm' && tasks.work >= PARALLEL_WORK && tasks.extent > tasks.granule ? threadCount() : 1;
  const how = backend === 'js' ? 'JavaScript' : `WASM SIMD on ${counted(threads, 'thread')}`;
  const head = `  loops over ${showShape(step.axes.map(({ extent }) => extent))}, as ${how}`;
  if (!withCode) return head;
  const code =
    backend === 'js'
      ? generateJs(program)
      : `${showProgram(program)}\n(${counted(generateWasm(program).length, 'byte')} of WebAssembly)`;
  return `${head}\n${indent(code)}`;
}

function asText(inputs: readonly string[], kernels: readonly Kernel[], withCode: boolean): string {
  const names = (buffers: readonly number[]): string => buffers.map((buffer) => `b${buffer}`).join(', ') || 'nothing';
  const total = kernels.reduce((bytes, kernel) => bytes + bytesOf(kernel), 0);
  return [
    `${counted(kernels.length, 'kernel')}, ${counted(total, 'byte')} allocated`,
    ...inputs,
    ...kernels.flatMap((kernel, at) => {
      const { reads, writes } = buffersOf(kernel);
      const head = `kernel ${at + 1}: ${kernel.title}; reads ${names(reads)}; writes ${names(writes)}; allocates ${counted(bytesOf(kernel), 'byte')}`;
      return [head, ...kernel.steps.map((step) => describeStep(step, withCode))];
    }),
  ].join('\n');
}

/** What computing `nodes` would do. Nothing runs. */
export function explain(nodes: readonly Lazy[], format: ExplainFormat): string {
  const pending = [...new Set(nodes.filter(({ block }) => !block))];
  const capture = new Capture(pending);
  const graph = capture.graph();
  const inputs = topologicalOrder<Node>(graph).flatMap(({ op, dtype, shape }) =>
    op.kind === 'input' ? { ...op, type: `${dtype.kind === 'V' ? dtype.name : dtype} ${showShape(shape)}` } : [],
  );
  const { kernels } = plan(graph, capture.inputs.length);
  if (format === 'text' || format === 'brief') {
    const lines = inputs.map(({ slot, type, strides }) => `b${slot}: input ${type}, strides ${showShape(strides)}`);
    const note = pending.length > 0 && pending.every(isSmall) ? [SMALL] : [];
    return asText([...note, ...lines], kernels, format === 'text');
  }
  const numbers = capture.scalars.map(({ op }) => (op.kind === 'value' ? `${op.value}` : 'number'));
  return (format === 'dot' ? asDot : asMermaid)(diagramOf(inputs, numbers, kernels));
}
