// A plan as a picture: its operations, grouped by the kernel that they are fused into.
import type { Description, Operation } from '../compiler/plan.js';

/** Square boxes are in memory, and round ones never are. */
const LOOKS = {
  memory: { dot: 'shape=box, style="filled,bold"', mermaid: ['[', ']'] },
  fused: { dot: 'shape=box, style="filled,rounded"', mermaid: ['(', ')'] },
  number: { dot: 'shape=plain', mermaid: ['([', '])'] },
} as const;

interface Box {
  readonly id: string;
  readonly lines: readonly string[];
  readonly look: keyof typeof LOOKS;
}

interface Diagram {
  readonly inputs: readonly Box[];
  readonly kernels: readonly (readonly Box[])[];
  readonly arrows: readonly (readonly [from: string, to: string])[];
}

/** An operation that several kernels compute is drawn in each. `numbers` are the values of the plan's arguments. */
export function diagramOf(
  inputs: readonly { slot: number; type: string }[],
  numbers: readonly string[],
  kernels: readonly Description[],
): Diagram {
  const latest = new Map(inputs.map(({ slot }) => [slot, `b${slot}`]));
  const arrows: [string, string][] = [];
  const boxOf = ({ id, name, type, argument, sources, stored }: Operation, kernel: number): Box => {
    const own = `k${kernel + 1}_${id}`;
    latest.set(id, own);
    for (const source of new Set(sources)) arrows.push([latest.get(source) as string, own]);
    const head = argument === undefined ? name : numbers[argument];
    if (type === undefined) return { id: own, lines: [head], look: 'number' };
    return { id: own, lines: [head, type], look: stored ? 'memory' : 'fused' };
  };
  return {
    inputs: inputs.map(({ slot, type }) => ({ id: `b${slot}`, lines: [`input b${slot}`, type], look: 'memory' })),
    kernels: kernels.map(({ operations }, at) => operations.map((operation) => boxOf(operation, at))),
    arrows,
  };
}

/** In the language of Graphviz. */
export function asDot({ inputs, kernels, arrows }: Diagram): string {
  const draw = ({ id, lines, look }: Box): string =>
    `${id} [label=${JSON.stringify(lines.join('\n'))}, ${LOOKS[look].dot}];`;
  return [
    'digraph plan {',
    '  node [fillcolor=white];',
    ...inputs.map((box) => `  ${draw(box)}`),
    ...kernels.flatMap((boxes, at) => [
      `  subgraph cluster_k${at + 1} {`,
      `    label="kernel ${at + 1}";`,
      ...boxes.map((box) => `    ${draw(box)}`),
      '  }',
    ]),
    ...arrows.map(([from, to]) => `  ${from} -> ${to};`),
    '}',
  ].join('\n');
}

/** As a Mermaid flowchart. */
export function asMermaid({ inputs, kernels, arrows }: Diagram): string {
  const asText = (line: string): string => line.replace(/["#&<>]/g, (sign) => `#${sign.charCodeAt(0)};`);
  const draw = ({ id, lines, look }: Box): string =>
    id + LOOKS[look].mermaid.join(`"${lines.map(asText).join('<br>')}"`);
  return [
    'flowchart TD',
    ...inputs.map((box) => `  ${draw(box)}`),
    ...kernels.flatMap((boxes, at) => [
      `  subgraph k${at + 1} ["kernel ${at + 1}"]`,
      ...boxes.map((box) => `    ${draw(box)}`),
      '  end',
    ]),
    ...arrows.map(([from, to]) => `  ${from} --> ${to}`),
  ].join('\n');
}
