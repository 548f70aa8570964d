// Computes nodes: captures their graph, finds its plan, runs that, and gives the roots their results.

import { refuse } from '../../compiler/errors.js';
import { valueIn } from '../../compiler/sizes/size.js';
import type { Scalar } from '../../compiler/types/scalar.js';
import { type Budget, budget } from '../budget.js';
import { type Lazy, numberIn, type OldVersion } from '../graph/lazy.js';
import { allocate } from '../memory/allocate.js';
import { readElement, writeElement } from '../memory/elements.js';
import { theHeap } from '../memory/heap.js';
import { MAX_ELEMENTS } from '../memory/memory.js';
import type { Result } from '../run/plan.js';
import { settings } from '../settings.js';
import { type Capture, captureFresh } from './capture.js';
import { isOneNumber, launcherFor, type Results } from './launcher.js';
import { operandsOf, planFor } from './plans.js';
import { Staging } from './staging.js';
import { isSmall, stepsOf } from './work.js';

/** Generating a launcher takes about as long as it saves in a few dozen runs, and a plan that ran this often runs on. */
const RUNS_BEFORE_LAUNCHER = 4;
/** For a graph that is all in the heap. No graph has as many nodes as this has zeros. */
let noShifts = new Float64Array(1024);

function launch({ form: { plans }, nodes, targetReads }: Capture, shifts: Float64Array): Results | undefined {
  if (plans === undefined) return undefined;
  for (let at = 0; at < plans.length; at++) {
    const results = plans[at].launcher?.(nodes, shifts, targetReads > 1);
    if (results !== undefined) return results;
  }
  return undefined;
}

/** What the roots of `capture` become, where a `PlanRun` has left `results`. */
export function resultsFrom({ roots }: Capture, results: readonly Result[]): Results {
  return roots
    .filter(({ kind }) => kind !== 'write')
    .map((root, at) => {
      const { block, length } = results[at];
      if (length !== undefined && root.kind === 'compress') Object.assign(root, { shape: [length], size: length });
      if (!isOneNumber(root)) return block;
      const value = readElement(block.memory, block.address, root.dtype);
      block.release();
      return value;
    });
}

function runInGeneral(capture: Capture): Results {
  const { nodes, roots } = capture;
  const limits = budget.current();
  limits?.spend(stepsOf(roots));
  const heap = settings.backend === 'js' ? undefined : theHeap();
  const staging = heap && !capture.isInHeap ? Staging.of(capture, heap) : undefined;
  let results = staging && !limits ? launch(capture, staging.shifts) : undefined;
  if (!results) {
    const { plan, values } = planFor(capture);
    const operands = operandsOf(plan, nodes, values);
    operands.isInPlace = capture.targetReads > 1;
    staging?.redirect(operands, plan.inputs);
    if (heap && (staging || capture.isInHeap) && ++plan.runs === RUNS_BEFORE_LAUNCHER) {
      if (noShifts.length < nodes.length) noShifts = new Float64Array(nodes.length);
      plan.launcher = launcherFor(plan, capture, heap);
    }
    results = resultsFrom(capture, plan.runner.run(operands));
  }
  const last = roots[roots.length - 1];
  if (last.kind === 'write') staging?.finish(last.sources[0]);
  return results;
}

/** Gives the roots their results. A write, which can only be the last, has none. */
export function settleRoots({ nodes, roots }: Capture, results: Results): void {
  for (let at = 0; at < nodes.length; at++) nodes[at].wasFused = true;
  // One root may be another's last reader, and must not release it.
  for (let at = 0; at < results.length; at++) roots[at].readers++;
  for (let at = 0; at < results.length; at++) {
    const root = roots[at];
    const result = results[at];
    // While a job ran in the background, another call may have computed its root.
    const isDone = root.kind === 'stored' || root.kind === 'old';
    if (typeof result !== 'object') {
      if (!isDone) root.settleAs(result as Scalar);
    } else if (isDone) result.release();
    else root.settle(result);
  }
  for (let at = 0; at < results.length; at++) roots[at].readers--;
}

/** Runs a fresh capture. Its roots are then computed, or numbers. */
export function run(capture: Capture): void {
  const mayLaunch = capture.isInHeap && settings.backend !== 'js' && budget.current() === undefined;
  settleRoots(capture, (mayLaunch && launch(capture, noShifts)) || runInGeneral(capture));
}

/** Whether `node` needs a plan. An old version is restored instead. */
export function needsPlan(node: Lazy): boolean {
  const { kind, size } = node;
  if (kind === 'old') (node.op as OldVersion).restore(node, node);
  else if (size > MAX_ELEMENTS && kind !== 'stored')
    refuse('MemoryError', `cannot store ${size} elements in one array; the most is 2^32, so reduce or slice it first`);
  return kind !== 'stored' && kind !== 'old' && kind !== 'value';
}

/** Gives memory to a node that is a number. */
export function storeNumber(node: Lazy): void {
  if (node.kind !== 'value') return;
  const block = allocate(node.bytes);
  writeElement(block.memory, block.address, node.dtype, numberIn(node));
  node.settle(block);
}

/** Makes `node` computed, or a number. */
export function reduceToValue(node: Lazy): void {
  if (needsPlan(node)) run(captureFresh([node]));
}

/** Computes `node` into memory, if it is pending. */
export function evaluateOne(node: Lazy): void {
  reduceToValue(node);
  storeNumber(node);
}

/** Computes those of `nodes` that are pending, doing shared work once. */
export function evaluate(nodes: readonly Lazy[]): void {
  // Restoring one version may compute another of the nodes.
  const roots = nodes.filter(needsPlan).filter(needsPlan);
  if (roots.length > 0) run(captureFresh(roots));
  for (const node of nodes) storeNumber(node);
}

/** Charges what computing `node` will take, without running anything. */
export function charge(limits: Budget, node: Lazy): void {
  if (node.block) return;
  limits.spend(stepsOf([node]));
  if (limits.maxBytes === Infinity) return;
  limits.reserve(node.bytes);
  if (isSmall(node) || !needsPlan(node)) return;
  const { plan, values } = planFor(captureFresh([node]));
  const { kernels, outputs } = plan.runner.plan;
  for (const { buffer, bytes } of kernels.flatMap(({ allocates }) => allocates))
    if (!outputs.includes(buffer)) limits.reserve(valueIn(bytes, values));
}
