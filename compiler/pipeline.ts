import type { Node } from './graph/node.js';
import { simplify } from './graph/simplify.js';
import { verify } from './graph/verify.js';
import { inWords } from './graph/words.js';
import { Buffers } from './lower/buffers.js';
import { lowerKernel } from './lower/kernels.js';
import { StorageChoice } from './lower/storage.js';
import type { Context } from './lower/values.js';
import { Exprs } from './nest/expr.js';
import { expressionsUnder, isFold, type Nest, rootsOf } from './nest/nest.js';
import { describeKernels } from './operations.js';
import { assignLifetimes } from './passes/lifetimes.js';
import { mergeLoops } from './passes/merge.js';
import { narrowSums } from './passes/narrow.js';
import { orderLoops } from './passes/order.js';
import { searchByBlocks } from './passes/search.js';
import { stageReductions } from './passes/stage.js';
import { tileTransposes } from './passes/tile.js';
import { storeRepeatedTotals } from './passes/totals.js';
import { unrollShortLoops } from './passes/unroll.js';
import type { Plan, Step } from './plan.js';
import type { ProductTargets } from './target.js';
import { PORTABLE } from './target.js';

type Pass = (nest: Nest, exprs: Exprs, buffers: Buffers) => Nest | Nest[];

/** Most nests have few loops, and planning them should not wait for passes that have nothing to work on. */
const needing =
  (what: 'folds' | 'several loops', pass: Pass): Pass =>
  (nest, exprs, buffers) => {
    const isWanted = (what === 'several loops' && nest.axes.length > 1) || expressionsUnder(rootsOf(nest)).some(isFold);
    return isWanted ? pass(nest, exprs, buffers) : nest;
  };

const PASSES: readonly Pass[] = [
  // First, since it makes neighbours of the loops that can merge.
  needing('several loops', orderLoops),
  // Before unrolling: a short axis of a contiguous array is better merged away.
  needing('several loops', mergeLoops),
  unrollShortLoops,
  // Its blocks are all of one length, so staging can still share them among threads.
  needing('folds', searchByBlocks),
  // These two cut loops into blocks, which the passes above cannot rearrange.
  needing('folds', stageReductions),
  tileTransposes,
  needing('folds', storeRepeatedTotals),
  // Last, since the sum of a block fits a narrower type than that of the whole.
  needing('folds', narrowSums),
];

const describer =
  (groups: readonly Node[][], roots: readonly Node[], inputs: number): Plan['describe'] =>
  (values) =>
    describeKernels(groups, roots, inputs, values);

/** Plans the computation of `graph`, whose input nodes use the slots below `inputs`. Its symbols gain guards. */
export function plan(graph: readonly Node[], inputs: number, targets: ProductTargets = PORTABLE): Plan {
  const real = inWords(graph);
  verify(real);
  const roots = simplify(real);
  const storage = new StorageChoice(roots);
  for (;;) {
    const context: Context = { exprs: new Exprs(), buffers: new Buffers(inputs), storage, targets };
    const stored = storage.count;
    const groups = storage.beginRound();
    const lowered = groups.map((nodes) => ({ nodes, steps: lowerKernel(context, nodes) }));
    // Lowering found more nodes to store. They need kernels, and may change what else is worth storing.
    if (storage.count > stored) continue;

    const { exprs, buffers } = context;
    const optimise = (nest: Nest): Nest[] =>
      PASSES.reduce((nests, pass) => nests.flatMap((each) => pass(each, exprs, buffers)), [nest]);
    const resultsOf = (nodes: readonly Node[]): number[] =>
      nodes.flatMap((node) => (node.op.kind === 'write' ? [] : buffers.of(node)));
    const drafts = lowered.map(({ nodes, steps }) => ({
      results: resultsOf(nodes),
      steps: steps.flatMap((step): Step[] =>
        step.kind === 'nest' && !step.lanes && !step.sweep ? optimise(step) : [step],
      ),
    }));
    const outputs = resultsOf(roots);
    return { kernels: assignLifetimes(drafts, buffers, outputs), outputs, describe: describer(groups, roots, inputs) };
  }
}
