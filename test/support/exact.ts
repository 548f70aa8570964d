// Plans for exact sizes, which no cache, guard or launcher has a part in.
import { plan } from '../../compiler/pipeline.js';
import { captureFresh } from '../../runtime/evaluate/capture.js';
import { operandsOf } from '../../runtime/evaluate/plans.js';
import { SymbolicGraph } from '../../runtime/evaluate/symbolic.js';
import { copyOf, Lazy } from '../../runtime/graph/lazy.js';
import { PlanRunner } from '../../runtime/run/plan.js';
import { fromNode } from '../../src/array/make.js';

function planned(nodes) {
  const capture = captureFresh(nodes, false);
  const graph = new SymbolicGraph(capture, undefined);
  return { plan: plan(graph.roots, graph.inputs.length), operands: () => operandsOf(graph, capture.nodes, []) };
}

export const exactPlanOf = (...arrays) => planned(arrays.map((a) => a.node()));

/** The elements of `a`, by such a plan. */
export function computedExactly(a) {
  const { plan: made, operands } = planned([copyOf(a.node())]);
  const [{ block }] = new PlanRunner(made).run(operands());
  return fromNode(Lazy.stored(a.dtype, a.shape, block));
}
