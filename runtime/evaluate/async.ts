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
import { isSmall, runsDirectly, SMALL_STEPS } from './choice.js';
import { evaluate } from './evaluate.js';
import { capturePending, operandsOf, settleRoots } from './planned.js';
import { runnerFor } from './plans.js';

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
  const capture = capturePending(nodes);
  if (!capture) return;
  const [runner, operands] = [runnerFor(capture), operandsOf(capture)];
  const read = capture.inputs.map(({ node, source }) => ({ node, source, kind: node.kind, block: source.block }));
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
  for (const node of kept) node.addReader();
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
  const isQuick = (node: Lazy): boolean =>
    node.block !== undefined || isSmall(node) || (nodes.length === 1 && node.size <= SMALL_STEPS && runsDirectly(node));
  const heap = theHeap();
  if (heap) heap.users++;
  for (const node of nodes) node.addReader();
  try {
    if (nodes.every(isQuick)) evaluate(nodes);
    while (nodes.some(({ block }) => !block)) {
      await attempt(nodes, watchers).catch((error) => {
        if (error !== DISTURBED) throw error;
      });
    }
  } finally {
    if (heap) heap.users--;
    for (const node of nodes) node.dropReader();
  }
}
