// Computes nodes: captures their graph, finds its plan, runs that, and gives the roots their results.

import { refuse } from '../../compiler/errors.js';
import { valueIn } from '../../compiler/sizes/size.js';
import { type Budget, budget } from '../budget.js';
import type { Layout } from '../graph/layout.js';
import { isLeaf, type Lazy, numberIn, type OldVersion } from '../graph/lazy.js';
import type { Protector } from '../graph/protector.js';
import { allocate } from '../memory/allocate.js';
import { readElement, writeElement } from '../memory/elements.js';
import { ARENA, theHeap } from '../memory/heap.js';
import { MAX_ELEMENTS } from '../memory/memory.js';
import type { Result } from '../run/plan.js';
import { settings } from '../settings.js';
import { type Capture, captureFresh } from './capture.js';
import { launchersFor } from './forms.js';
import { isOneNumber, learn } from './launcher.js';
import { operandsOf, planFor } from './plans.js';
import { stage, stageAll } from './staging.js';
import { isSmall, stepsOf } from './work.js';

/** Computes `root`, or writes it, by a launcher. Says whether one was found for it. */
export function launch(hint: number, root: Lazy, target?: Lazy, layout?: Layout, protector?: Protector): boolean {
  const launchers = launchersFor(hint);
  if (launchers === undefined || settings.backend === 'js' || budget.current() !== undefined) return false;
  for (let at = 0; at < launchers.length; at++) {
    const launcher = launchers[at];
    if (!launcher(root, target, layout, protector)) continue;
    if (at > 0) {
      launchers[at] = launchers[0];
      launchers[0] = launcher;
    }
    return true;
  }
  return false;
}

/** Gives the roots their results. A write, which can only be the last, has none. */
export function settleRoots({ nodes, roots }: Capture, results: readonly Result[]): void {
  for (let at = 0; at < nodes.length; at++) nodes[at].wasFused = true;
  // One root may be another's last reader, and must not release it.
  for (let at = 0; at < results.length; at++) roots[at].readers++;
  for (let at = 0; at < results.length; at++) {
    const root = roots[at];
    const { block, length } = results[at];
    if (isOneNumber(root)) root.settleAs(readElement(block.memory, block.address, root.dtype));
    // While a job ran in the background, another call may have computed its root.
    else if (!isLeaf(root) && root.kind !== 'value') {
      if (length !== undefined) Object.assign(root, { shape: [length], size: length });
      root.settle(block.retain());
    }
    block.release();
  }
  for (let at = 0; at < results.length; at++) roots[at].readers--;
}

/** Runs a fresh capture by the general path. Its roots are then computed, or numbers. `isAlone` if only one was asked for. */
export function run(capture: Capture, isAlone = true): void {
  const { nodes, roots, target } = capture;
  budget.current()?.spend(stepsOf(roots));
  // Saving a patch may have walked some of these nodes since.
  for (let at = 0; at < nodes.length; at++) nodes[at].place = at;
  const { plan, values } = planFor(capture);
  const operands = operandsOf(plan, nodes, values);
  operands.isInPlace = capture.targetReads > 1;
  const heap = settings.backend === 'js' ? undefined : theHeap();
  const inputs = capture.isInHeap ? undefined : plan.inputs.map((place) => nodes[place]);
  const isResident = heap && (!inputs || stageAll(inputs, operands, heap));
  if (isResident && isAlone) learn(plan, capture, heap);
  const results = plan.runner.run(operands);
  if (isResident && target && !target.isInHeap) stage(nodes[0], heap, ARENA.inputs, true);
  settleRoots(capture, results);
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
  if (node.kind !== 'value' && node.block === undefined && !launch(node.hint, node) && needsPlan(node))
    run(captureFresh([node]));
}

/** Computes `node` into memory, if it is pending. */
export function evaluateOne(node: Lazy): void {
  reduceToValue(node);
  storeNumber(node);
}

/** A kernel stores only a few results. Many are computed in batches, so that one plan of a bounded size serves them all. */
const MAX_ROOTS = 48;

/** Computes those of `nodes` that are pending, doing shared work once. */
export function evaluate(nodes: readonly Lazy[]): void {
  for (let first = 0; first < nodes.length; first += MAX_ROOTS) {
    const batch = nodes.slice(first, first + MAX_ROOTS);
    // Restoring one version may compute another of the nodes.
    const roots = batch.filter(needsPlan).filter(needsPlan);
    if (roots.length === 1) reduceToValue(roots[0]);
    else if (roots.length > 1) run(captureFresh(roots), false);
  }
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
