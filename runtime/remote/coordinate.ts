// Runs a plan with its passes over shared files cut into block tasks. Everything else, and so every step that combines
// the blocks' results, runs here and in the plan's order. The answer has the bits of a local run.

import type { Footprint } from '../../compiler/nest/footprint.js';
import { buffersRead } from '../../compiler/passes/lifetimes.js';
import { plan } from '../../compiler/pipeline.js';
import { DiskMemory } from '../disk/memory.js';
import { captureFresh } from '../evaluate/capture.js';
import { operandsOf } from '../evaluate/plans.js';
import { SymbolicGraph } from '../evaluate/symbolic.js';
import { borrowing, type Lazy } from '../graph/lazy.js';
import { allocate } from '../memory/allocate.js';
import type { Block } from '../memory/block.js';
import { copyBytes, type Memory } from '../memory/memory.js';
import { NestRunner } from '../run/nest.js';
import type { Operands } from '../run/operands.js';
import { PlanRun, PlanRunner, type Result } from '../run/plan.js';
import { bytesIn, isRead, Split, type Window } from '../run/split.js';
import { currentBackend } from '../run/targets.js';
import { holdsFormula, scalarText, toPlainGraph } from './graph.js';
import { listOf, malformed, TEXT } from './schema.js';
import { type BlockTask, decodeBytes, encodeBytes, MAX_CARRIED_BYTES, type Region, TASK_VERSION } from './task.js';

/** Runs the tasks of one pass, in any order and as often as it likes, and hands each result to `accept`. */
export type Executor = (pass: Pass) => Promise<void>;

export interface Pass {
  /** From 1, and how many passes the plan has over its files. */
  readonly number: number;
  readonly of: number;
  readonly count: number;
  task(index: number): BlockTask;
  accept(index: number, result: unknown): void;
  /** Names a task's files and bytes, for an error. */
  describe(index: number): string;
}

const pathOf = (memory: Memory): string | undefined => (memory instanceof DiskMemory ? memory.path : undefined);

const isShared = (memory: Memory): boolean => memory instanceof DiskMemory && memory.isAtPath();

/** The windows of each task, or nothing if the tasks could not run apart, and again. */
function tasksFor(
  runner: NestRunner,
  operands: Operands,
  taskBytes: number,
): { from: number; to: number; windows: Window[] }[] | undefined {
  const [split] = Split.waysOf(runner.nest);
  const { footprints, tasks } = split;
  const memoryOf = ({ buffer }: Footprint): Memory => operands.blocks[buffer].memory;
  const files = footprints.filter((each) => memoryOf(each).onDisk);
  const isApart = (each: Footprint): boolean => !each.written || Math.abs(each.stride) >= each.end - each.start;
  const isRepeatable = (each: Footprint): boolean =>
    !each.written || !buffersRead(runner.nest).some((buffer) => operands.blocks[buffer].memory === memoryOf(each));
  if (
    !split.axis ||
    !files.every((each) => isShared(memoryOf(each)) && isRepeatable(each)) ||
    !footprints.every(isApart)
  )
    return undefined;
  const carried = footprints.filter((each) => !files.includes(each));
  const steps = Math.min(
    split.stepsFor(taskBytes, files, operands),
    split.stepsFor(MAX_CARRIED_BYTES / 4, carried, operands),
  );
  const all = Array.from({ length: Math.ceil(tasks.extent / steps) }, (_, at) => {
    const [from, to] = [at * steps, Math.min(tasks.extent, (at + 1) * steps)];
    return { from, to, windows: split.windows(footprints, operands, from, to) };
  });
  return all.every(({ windows }) => bytesIn(windows.filter(({ memory }) => !memory.onDisk)) <= MAX_CARRIED_BYTES)
    ? all
    : undefined;
}

function regionOf(window: Window, { addresses }: Operands): Region {
  const { memory, start, end, parts } = window;
  const path = pathOf(memory);
  const region = {
    length: end - start,
    buffers: parts.map(({ footprint: { buffer } }) => ({ buffer, origin: addresses[buffer] - start })),
  };
  if (path) return { ...region, file: { path, position: start } };
  return isRead(window) ? { ...region, bytes: encodeBytes(memory.bytes(start, end - start)) } : region;
}

function acceptResult(windows: readonly Window[], result: unknown): void {
  const texts = listOf((value) => value, windows.length)(result, 'result');
  for (const [at, { memory, start, end, parts }] of windows.entries()) {
    if (memory.onDisk || !parts.some(({ footprint }) => footprint.written)) continue;
    const bytes = decodeBytes(TEXT(texts[at], `result[${at}]`));
    if (bytes.length !== end - start) malformed(`result[${at}]`, `${end - start} bytes`);
    for (const part of parts)
      if (part.footprint.written) memory.write(bytes.subarray(part.start - start, part.end - start), part.start);
  }
}

/** Inputs in memory are copied, since the program goes on, and may write to them, while tasks are under way. */
function privately(operands: Operands): Operands {
  const { blocks, addresses } = operands;
  const copies = new Map<Block, Block>();
  const own = blocks.map((block) => {
    if (block.memory.onDisk) return block.retain();
    const known = copies.get(block)?.retain();
    const copy = known ?? allocate(block.bytes + 16);
    if (!known) copyBytes(block.memory, block.address, copy.memory, copy.address + (block.address % 16), block.bytes);
    copies.set(block, copy);
    return copy;
  });
  const moved = addresses.map((address, at) =>
    own[at] === blocks[at] ? address : address - blocks[at].address + own[at].address + (blocks[at].address % 16),
  );
  return { ...operands, blocks: own, addresses: moved };
}

/** Runs the plan of `roots`, with about `taskBytes` of files in each task. The caller holds the results. */
export async function runRemotely(roots: readonly Lazy[], execute: Executor, taskBytes: number): Promise<Result[]> {
  const { graph, isLocal, runner, operands } = borrowing(roots, () => {
    const capture = captureFresh(roots, false);
    // The workers plan for these very sizes, and must come to the same plan.
    const exact = new SymbolicGraph(capture, undefined);
    return {
      graph: toPlainGraph(exact.roots),
      isLocal: holdsFormula(exact.roots),
      runner: new PlanRunner(plan(exact.roots, exact.inputs.length)),
      operands: privately(operandsOf(exact, capture.nodes, [])),
    };
  });
  const inputs = [...operands.blocks];
  let run: PlanRun | undefined;
  try {
    run = new PlanRun(runner, operands);
    const passes = runner.steps.flat().filter((step) => run?.isPass(step));
    const common = { version: TASK_VERSION, graph, inputs: inputs.length, scalars: operands.scalars.map(scalarText) };
    for (const [kernel, steps] of runner.steps.entries()) {
      run.begin(kernel);
      for (const [step, each] of steps.entries()) {
        const tasks =
          !isLocal && each instanceof NestRunner && passes.includes(each) && tasksFor(each, operands, taskBytes);
        if (!tasks) {
          run.step(each);
          continue;
        }
        const backend = currentBackend();
        // A result may arrive before a retry is sent, so every task takes its bytes from before the pass.
        const regions = tasks.map(({ windows }) =>
          windows.some(({ parts }) => parts.some(({ footprint }) => footprint.written && !footprint.overwritten))
            ? windows.map((window) => regionOf(window, operands))
            : undefined,
        );
        await execute({
          number: passes.indexOf(each) + 1,
          of: passes.length,
          count: tasks.length,
          task: (index) => ({
            ...common,
            backend,
            kernel,
            step,
            from: tasks[index].from,
            to: tasks[index].to,
            regions: regions[index] ?? tasks[index].windows.map((window) => regionOf(window, operands)),
          }),
          accept: (index, result) => acceptResult(tasks[index].windows, result),
          describe: (index) =>
            `block ${index + 1} of ${tasks.length} (${tasks[index].windows.flatMap(({ memory, start, end }) => (memory.onDisk ? `bytes ${start} to ${end} of ${JSON.stringify(pathOf(memory))}` : [])).join(', ')})`,
        });
      }
      run.end(kernel);
    }
    return run.results();
  } catch (error) {
    run?.abandon();
    throw error;
  } finally {
    for (const block of inputs) block.release();
  }
}
