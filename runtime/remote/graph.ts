// A graph as plain data, and back. What comes back is checked first, since it may come from anyone who reaches the queue.

import { type Node, type Op, topologicalOrder } from '../../compiler/graph/node.js';
import { inWords } from '../../compiler/graph/words.js';
import { concrete } from '../../compiler/sizes/size.js';
import { SWEEPS } from '../../compiler/sweeps/table.js';
import { type DType, REALS } from '../../compiler/types/dtype.js';
import { type Scalar, showScalar } from '../../compiler/types/scalar.js';
import type { Shape } from '../../compiler/types/shape.js';
import { isFormula } from '../../compiler/ufuncs/formula.js';
import { findsPosition } from '../../compiler/ufuncs/reducers.js';
import { isUfunc, ufunc } from '../../compiler/ufuncs/table.js';
import {
  COUNT,
  INTEGER,
  listOf,
  malformed,
  objectOf,
  oneOfThese,
  optional,
  type Schema,
  satisfying,
  TEXT,
  textMatching,
} from './schema.js';

/** Real dtypes alone, by `str`. Each node comes after its sources, which it names by their places. */
export interface PlainGraph {
  readonly nodes: readonly {
    readonly op: object;
    readonly dtype: string;
    readonly shape: Shape;
    readonly sources: readonly number[];
  }[];
  readonly roots: readonly number[];
}

const MAX_NODES = 1 << 14;

/** JSON has no bigint, NaN or -0. */
export const scalarText = (value: Scalar): string => (typeof value === 'bigint' ? `${value}n` : showScalar(value));
export const scalarFrom = (text: string): Scalar => (text.endsWith('n') ? BigInt(text.slice(0, -1)) : Number(text));

/** A function of the program's own may never end, so no worker takes one. */
export const holdsFormula = (graph: readonly Node[]): boolean =>
  topologicalOrder(graph).some(
    ({ op }) => (op.kind === 'ufunc' && isFormula(op.name)) || (op.kind === 'sweep' && op.formula !== ''),
  );

export function toPlainGraph(graph: readonly Node[]): PlainGraph {
  const roots = inWords(graph);
  const order = topologicalOrder(roots);
  const places = new Map(order.map((node, at) => [node, at]));
  const placeOf = (node: Node): number => places.get(node) as number;
  const nodes = order.map(({ op, dtype, shape, sources }) => ({
    op: op.kind === 'constant' ? { ...op, value: scalarText(op.value) } : op,
    dtype: dtype.str,
    shape: shape.map(concrete),
    sources: sources.map(placeOf),
  }));
  return { nodes, roots: roots.map(placeOf) };
}

export const SCALAR: Schema<string> = textMatching(/^(-?\d{1,20}n|-?Infinity|NaN|-?\d+(\.\d+)?(e[+-]\d+)?)$/);
const [EXTENTS, STRIDES] = [listOf(COUNT, 66), listOf(INTEGER, 66)];
const ADDRESSING = { strides: STRIDES, lookups: listOf(objectOf({ axis: COUNT, extent: COUNT, stride: INTEGER }), 64) };
const FAULT = objectOf({
  error: oneOfThese(['IndexError', 'ValueError', 'TypeError', 'OverflowError', 'LinAlgError']),
  before: TEXT,
  after: TEXT,
});
const FINITE: Schema<number> = (value, path) =>
  Number.isFinite(value) ? (value as number) : malformed(path, 'a finite number');
const UFUNC = satisfying(TEXT, isUfunc);

/** For each kind of node, its fields and how many sources it has. */
const OPS: Readonly<Record<Op['kind'], [fields: Record<string, Schema<unknown>>, least: number, most?: number]>> = {
  input: [{ slot: COUNT, strides: STRIDES }, 0],
  argument: [{ slot: COUNT }, 0],
  constant: [{ value: SCALAR }, 0],
  iota: [{}, 0],
  view: [{ offset: INTEGER, strides: STRIDES }, 1],
  gather: [ADDRESSING, 1, 65],
  compress: [{}, 2],
  ufunc: [{ name: UFUNC }, 1, 3],
  cast: [{}, 1],
  buffer: [{}, 1],
  check: [{ fault: FAULT }, 2],
  reduce: [{ name: satisfying(TEXT, (name) => findsPosition(name) || isUfunc(name)), axes: EXTENTS }, 1],
  scan: [{ name: UFUNC, axis: COUNT }, 1],
  scatter: [{ name: UFUNC }, 2],
  sweep: [
    { name: oneOfThese(Object.keys(SWEEPS)), axis: COUNT, settings: listOf(FINITE, 3), formula: oneOfThese(['']) },
    1,
    4,
  ],
  product: [{ isSymmetric: oneOfThese([true, false]) }, 2],
  butterfly: [{ axis: COUNT }, 2, 4],
  sort: [{ gives: oneOfThese(['keys', 'floats', 'order']), settled: optional(listOf(COUNT, MAX_NODES)) }, 1],
  pack: [{ offsets: listOf(COUNT, MAX_NODES) }, 0, MAX_NODES],
  concatenate: [{ axis: COUNT }, 1, MAX_NODES],
  write: [ADDRESSING, 2, 66],
  previous: [{}, 0],
};

const DTYPES = new Map([...REALS, ...REALS.map((each) => each.newbyteorder())].map((each) => [each.str, each]));
const KIND = oneOfThese(Object.keys(OPS) as Op['kind'][]);

const OP: Schema<Op> = (value, path) => {
  const kind = KIND((value as Partial<Op> | null)?.kind, `${path}.kind`);
  const op: Record<string, unknown> = objectOf({ kind: KIND, ...OPS[kind][0] })(value, path);
  return (kind === 'constant' ? { kind, value: scalarFrom(op.value as string) } : op) as Op;
};

const GRAPH = objectOf({
  nodes: listOf(
    objectOf({ op: OP, dtype: oneOfThese([...DTYPES.keys()]), shape: EXTENTS, sources: listOf(COUNT, MAX_NODES) }),
    MAX_NODES,
  ),
  roots: listOf(COUNT, MAX_NODES),
});

/** The roots of a graph with `inputs` inputs and `scalars` arguments. Planning then proves that no view leaves its data. */
export function fromPlainGraph(value: unknown, inputs: number, scalars: number): Node[] {
  const { nodes, roots } = GRAPH(value, 'graph');
  const graph: Node[] = [];
  const depths: number[] = [];
  const earlier = (place: number): Node => graph[place] ?? malformed('graph', 'a node to come after its sources');
  for (const { op, dtype, shape, sources } of nodes) {
    const [, least, most = least] = OPS[op.kind];
    const fits =
      op.kind === 'ufunc'
        ? sources.length === ufunc(op.name).form.length
        : sources.length >= least && sources.length <= most;
    if (!fits || ('slot' in op && op.slot >= (op.kind === 'input' ? inputs : scalars)))
      malformed(`graph.nodes[${graph.length}]`, 'the sources or the slot that its op needs');
    graph.push({ op, dtype: DTYPES.get(dtype) as DType, shape, sources: sources.map(earlier) });
    if (depths[depths.push(1 + Math.max(0, ...sources.map((place) => depths[place]))) - 1] > 1024)
      malformed('graph', 'a depth of at most 1024');
  }
  return roots.map(earlier);
}
