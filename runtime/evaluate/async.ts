// Computes nodes by the plan that `evaluate` would use, while the program goes on.

import type { Lazy } from '../graph/lazy.js';
import { allocate } from '../memory/allocate.js';
import type { Block } from '../memory/block.js';
import { theHeap } from '../memory/heap.js';
import { copyBytes } from '../memory/memory.js';
import type { Operands } from '../run/operands.js';
import { PlanRun } from '../run/plan.js';
import type { Progress } from '../run/progress.js';
import { type Checkpoint, inSlices, nextTurn, sliceHere } from '../threads/background.js';
import { captureFresh, holderOf } from './capture.js';
import { evaluate, needsPlan, settleRoots, storeNumber } from './evaluate.js';
import { operandsOf, planFor } from './plans.js';
import { isSmall } from './work.js';

export interface Watchers {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

/** Stops a run whose input has been written to. The graph now reads a copy, which no write can reach. */
const DISTURBED = Symbol('disturbed');
const COPIED_AT_ONCE = 1 << 18;
const REPORT_MS = 50;

/** Replaces borrowed buffers by copies, since their owners may change them between two passes. */
async function ownInputs({ blocks, addresses }: Operands, held: Block[], checkpoint: Checkpoint): Promise<void> {
  for (const block of new Set(blocks.filter(({ borrowed, memory }) => borrowed && !memory.onDisk))) {
    const copy = allocate(block.bytes + 16);
    const start = copy.address + (block.address % 16);
    held.push(copy);
    await inSlices(
      { extent: block.bytes, granule: COPIED_AT_ONCE, work: block.bytes },
      (from, to) =>
        sliceHere(() => copyBytes(block.memory, block.address + from, copy.memory, start + from, to - from)),
      () => checkpoint(0),
    );
    for (let at = blocks.indexOf(block); at >= 0; at = blocks.indexOf(block)) {
      addresses[at] += start - block.address;
      blocks[at] = copy;
    }
  }
}

async function attempt(nodes: readonly Lazy[], { signal, onProgress }: Watchers): Promise<void> {
  const roots = nodes.filter(needsPlan).filter(needsPlan);
  if (roots.length === 0) return;
  const capture = captureFresh(roots);
  const { plan, values } = planFor(capture);
  const [{ runner }, operands] = [plan, operandsOf(plan, capture.nodes, values)];
  const read = plan.inputs
    .map((place) => capture.nodes[place])
    .map((node) => ({ node, source: holderOf(node), kind: node.kind, block: holderOf(node).block }));
  const held = operands.blocks.map((block) => block.retain());
  const kept = [...capture.roots, ...read.map(({ node }) => node)];
  const passes = runner.steps.flat().length;
  let [pass, due] = [0, 0];
  function checkpoint(done: number): void {
    signal?.throwIfAborted();
    if (read.some(({ node, source, kind, block }) => node.kind !== kind || source.block !== block)) throw DISTURBED;
    if (!onProgress || performance.now() < due) return;
    onProgress({ fraction: (pass + done) / passes, pass: pass + 1, passes });
    due = performance.now() + REPORT_MS;
  }
  let run: PlanRun | undefined;
  for (const node of kept) node.readers++;
  for (const block of held) block.watchers++;
  try {
    await nextTurn();
    await ownInputs(operands, held, checkpoint);
    run = new PlanRun(runner, operands);
    for (const [kernel, steps] of runner.steps.entries()) {
      run.begin(kernel);
      for (const step of steps) {
        checkpoint(0);
        await run.stepInSlices(step, checkpoint);
        pass++;
      }
      run.end(kernel);
    }
    signal?.throwIfAborted();
    settleRoots(capture, run.results());
  } catch (error) {
    run?.abandon();
    throw error;
  } finally {
    for (const block of held.slice(0, read.length)) block.watchers--;
    for (const block of held) block.release();
    for (const node of kept) node.dropReader();
  }
}

/** As `evaluate`. Small graphs are computed at once. */
export async function evaluateAsync(nodes: readonly Lazy[], watchers: Watchers): Promise<void> {
  const heap = theHeap();
  if (heap) heap.users++;
  for (const node of nodes) node.readers++;
  try {
    if (nodes.every((node) => node.block || isSmall(node))) evaluate(nodes);
    while (nodes.some(({ block }) => !block)) {
      await attempt(nodes, watchers).catch((error) => {
        if (error !== DISTURBED) throw error;
      });
      nodes.forEach(storeNumber);
    }
  } finally {
    if (heap) heap.users--;
    for (const node of nodes) node.dropReader();
  }
}
