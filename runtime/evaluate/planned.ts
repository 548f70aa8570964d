// Computes a graph by a plan for its exact shapes. That takes a fraction of a millisecond, and pays on large arrays.

import { refuse } from '../../compiler/errors.js';
import type { OpOf } from '../../compiler/graph/node.js';
import { STORE_COST } from '../../compiler/tuning.js';
import type { Scalar } from '../../compiler/types/scalar.js';
import { costOf } from '../../compiler/ufuncs/table.js';
import { type Budget, budget } from '../budget.js';
import { blockOf, type Lazy } from '../graph/lazy.js';
import type { Block } from '../memory/block.js';
import { MAX_ELEMENTS } from '../memory/memory.js';
import type { Operands } from '../run/operands.js';
import type { Result } from '../run/plan.js';
import { asInput, Capture } from './capture.js';
import { isSmall } from './choice.js';
import { runnerFor } from './plans.js';
import { stepsOf } from './work.js';

/** A pending array that is needed twice is stored, unless it is this much larger than all that it is made from. */
const KEEP_GROWTH = 4;
const ALWAYS_KEEP_BYTES = 1 << 16;
/** Storing this much takes about as long as making a plan. */
const PLAN_BYTES = 1 << 19;

export function operandsOf(capture: Capture): Operands {
  const { inputs } = capture;
  const blocks: Block[] = [];
  const addresses: number[] = [];
  const scalars: Scalar[] = [];
  for (let at = 0; at < inputs.length; at++) {
    const { source, offset } = inputs[at];
    blocks.push(blockOf(source));
    addresses.push(source.address + offset);
  }
  for (let at = 0; at < capture.scalars.length; at++) {
    const { op } = capture.scalars[at];
    scalars.push((op as OpOf<'constant'>).value);
  }
  return { blocks, addresses, scalars, onDisk: false, progress: undefined };
}

/** Runs the plan of `capture`. The caller holds the results. */
export function run(capture: Capture): Result[] {
  budget.value?.spend(stepsOf(capture.roots));
  const operands = operandsOf(capture);
  return runnerFor(capture).run(operands);
}

/** Captures `roots` once all that they read is in memory. */
export function captureFresh(roots: readonly Lazy[]): Capture {
  for (;;) {
    const capture = new Capture(roots);
    if (!capture.readsOld) return capture;
    for (const { node } of capture.inputs) {
      // Restoring one may have restored or released the next.
      const input = asInput(node);
      if (input?.source.op.kind === 'old') input.source.op.restore(input.source, node);
    }
  }
}

/**
 * The arrays that an earlier kernel computed in passing, and this one would again. Without storing them, a loop that
 * reads a total of its state at every step would replay all steps so far.
 */
function neededAgain({ nodes, inputs, roots }: Capture): Lazy[] {
  const limit = Math.max(
    ALWAYS_KEEP_BYTES,
    KEEP_GROWTH * Math.max(0, ...inputs.map(({ node }) => (node.onDisk ? 0 : node.bytes))),
  );
  // Each new part of a pending array takes a new plan, so a loop over its parts soon pays for storing it.
  const viewed = new Set(
    nodes.flatMap(({ kind, sources, bytes }) =>
      kind === 'view' && 2 * bytes <= sources[0].bytes && !sources[0].onDisk ? sources : [],
    ),
  );
  const reached = new Set(roots);
  const found: Lazy[] = [];
  for (const node of nodes.toReversed()) {
    if (!reached.has(node) || asInput(node)) continue;
    const isDue =
      (node.bytes <= limit && isCostly(node)) || (viewed.has(node) && node.timesFused * PLAN_BYTES >= node.bytes);
    if (node.timesFused > 0 && node.held && !roots.includes(node) && isDue) found.push(node);
    else for (const source of node.sources) reached.add(source);
  }
  return found;
}

/** One cheap step from memory takes no longer to redo than to read back. */
export function isCostly({ op, kind, sources }: Lazy): boolean {
  for (let at = 0; at < sources.length; at++) {
    const source = sources[at];
    if (source.sources.length > 0 && !source.block && !asInput(source)) return true;
  }
  if (kind === 'ufunc') return costOf((op as OpOf<'ufunc'>).name) > STORE_COST;
  return ['reduce', 'scan', 'gather', 'product', 'sort', 'scatter', 'sweep', 'butterfly'].includes(kind);
}

/** Captures those of `nodes` that are pending, if any, with what should be stored on the way. */
export function capturePending(nodes: readonly Lazy[]): Capture | undefined {
  const roots: Lazy[] = [];
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at];
    if (node.block || roots.includes(node)) continue;
    if (node.op.kind === 'old') {
      node.op.restore(node, node);
      continue;
    }
    const { size } = node;
    if (size > MAX_ELEMENTS)
      refuse(
        'MemoryError',
        `cannot store ${size} elements in one array; the most is 2^32, so reduce or slice it first`,
      );
    roots.push(node);
  }
  if (roots.length === 0) return undefined;
  const capture = captureFresh(roots);
  const kept = capture.repeatsWork ? neededAgain(capture) : undefined;
  return kept?.length ? new Capture([...roots, ...kept]) : capture;
}

export function settleRoots({ nodes, roots }: Capture, results: readonly Result[]): void {
  for (let at = 0; at < nodes.length; at++) nodes[at].timesFused++;
  // One root may be another's last reader, and must not release it.
  for (let at = 0; at < roots.length; at++) roots[at].addReader();
  for (let at = 0; at < roots.length; at++) {
    const { block, length } = results[at];
    // While a job ran in the background, another call may have computed its root.
    if (roots[at].block || roots[at].kind === 'old') block.release();
    else {
      if (length !== undefined) Object.assign(roots[at], { shape: [length], size: length });
      roots[at].settle(block);
    }
  }
  for (let at = 0; at < roots.length; at++) roots[at].returnReader();
}

/** Computes those of `nodes` that are pending, doing shared work once. */
export function evaluateByPlan(nodes: readonly Lazy[]): void {
  const capture = capturePending(nodes);
  if (capture) settleRoots(capture, run(capture));
}

/** Charges what computing `node` will take, without running anything. */
export function charge(limits: Budget, node: Lazy): void {
  if (node.block) return;
  limits.spend(stepsOf([node]));
  if (limits.maxBytes === Infinity) return;
  limits.reserve(node.bytes);
  const capture = isSmall(node) ? undefined : capturePending([node]);
  const { kernels = [], outputs = [] } = capture ? runnerFor(capture).plan : {};
  for (const { buffer, bytes } of kernels.flatMap(({ allocates }) => allocates))
    if (!outputs.includes(buffer)) limits.reserve(bytes);
}
