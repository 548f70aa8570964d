// A block task: some steps of one nest of a plan. It names the graph and not the nest, so a worker plans and compiles by
// itself, and nothing that it is sent is code.

import type * as paths from 'node:path';
import { refuse } from '../../compiler/errors.js';
import type { Node } from '../../compiler/graph/node.js';
import type { Footprint } from '../../compiler/nest/footprint.js';
import { buffersWritten } from '../../compiler/passes/lifetimes.js';
import { plan } from '../../compiler/pipeline.js';
import type { Plan } from '../../compiler/plan.js';
import { DiskMemory, mapFile } from '../disk/memory.js';
import { OpenFile, onFile } from '../files/file.js';
import { isDraft } from '../files/replace.js';
import { allocate } from '../memory/allocate.js';
import type { Block } from '../memory/block.js';
import { builtin } from '../platform.js';
import { BoundedCache } from '../run/cache.js';
import { NestRunner } from '../run/nest.js';
import type { Operands } from '../run/operands.js';
import { PlanRunner } from '../run/plan.js';
import { Split } from '../run/split.js';
import { settings } from '../settings.js';
import { fromPlainGraph, type PlainGraph, SCALAR, scalarFrom } from './graph.js';
import { COUNT, INTEGER, listOf, malformed, objectOf, oneOfThese, optional, satisfying, TEXT } from './schema.js';

/** Goes up whenever the same graph could be planned differently, or a task changes its form. */
export const TASK_VERSION = 5;

/** A range of bytes that a task touches, and where byte 0 of each buffer lies from its start. */
export interface Region {
  readonly length: number;
  readonly buffers: readonly { readonly buffer: number; readonly origin: number }[];
  /** The range lies in a file that the workers share, from `position` on. */
  readonly file?: { readonly path: string; readonly position: number };
  /** Or else these are its bytes, in base64. Unset for a range that is only written. */
  readonly bytes?: string;
}

/** Plain data that survives JSON. Running it twice gives the same bytes. */
export interface BlockTask {
  readonly version: number;
  readonly graph: PlainGraph;
  readonly inputs: number;
  readonly scalars: readonly string[];
  readonly backend: 'js' | 'wasm';
  readonly kernel: number;
  readonly step: number;
  readonly from: number;
  readonly to: number;
  readonly regions: readonly Region[];
}

/** For each region, its bytes in base64 if it is in memory and was written. */
export type BlockResult = readonly (string | null)[];

/** The most bytes that a task may carry, or give back. */
export const MAX_CARRIED_BYTES = 32 << 20;

const REGION = objectOf({
  length: COUNT,
  buffers: listOf(objectOf({ buffer: COUNT, origin: INTEGER }), 1 << 12),
  file: optional(objectOf({ path: TEXT, position: COUNT })),
  bytes: optional(TEXT),
});

const TASK = objectOf({
  version: oneOfThese([TASK_VERSION]),
  graph: (value: unknown) => value,
  inputs: satisfying(COUNT, (count) => count <= 1 << 12),
  scalars: listOf(SCALAR, 1 << 14),
  backend: oneOfThese(['js', 'wasm']),
  kernel: COUNT,
  step: COUNT,
  from: COUNT,
  to: COUNT,
  regions: listOf(REGION, 1 << 12),
});

export const encodeBytes = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
export const decodeBytes = (text: string): Uint8Array => Buffer.from(text, 'base64');

/** Opens a file under `root`, with all links followed. Only the draft of a save may be written. */
function openUnder(root: string, path: string, isWritten: boolean): OpenFile {
  const { basename, isAbsolute, relative, resolve, sep } = builtin('path') as typeof paths;
  const real = (each: string): string => onFile('open', each, (system) => system.realpathSync(each));
  const isWithin = (folder: string, each: string): boolean =>
    relative(folder, each).split(sep)[0] !== '..' && !isAbsolute(relative(folder, each));
  const refusal = (): never =>
    refuse(
      'OSError',
      `${JSON.stringify(path)} lies outside the worker's root ${JSON.stringify(root)}; move it there, or start the worker with another root`,
    );
  // Checked before the system is asked, so that no message tells what exists outside.
  if (!isAbsolute(path) || !(isWithin(real(root), resolve(path)) || isWithin(resolve(root), resolve(path)))) refusal();
  const target = real(resolve(path));
  if (!isWithin(real(root), target)) refusal();
  if (isWritten && !isDraft(basename(target)))
    refuse('OSError', `a task may write only the draft of a save, not ${JSON.stringify(path)}`);
  if (!onFile('open', path, (system) => system.statSync(target).isFile()))
    refuse('OSError', `${JSON.stringify(path)} is not a regular file`);
  return OpenFile.open(target, isWritten ? 'r+' : 'r', path);
}

function blockFor({ length, file, bytes }: Region, root: string, isWritten: boolean): Block {
  if (file) return mapFile(openUnder(root, file.path, isWritten), file.position, length, { path: file.path });
  const contents = bytes === undefined ? undefined : decodeBytes(bytes);
  if (length > MAX_CARRIED_BYTES || (contents && contents.length !== length))
    malformed('regions', 'as many bytes as the length says, and at most 32 MiB');
  const block = allocate(length);
  // What other tasks left in the heap must not go back with a result.
  block.memory.write(contents ?? new Uint8Array(length), block.address);
  return block;
}

const runners = new BoundedCache<string, PlanRunner>(16);

/** The planner takes a graph that fails its checks for a bug of ours. Here it is the sender's. */
function planOf(graph: readonly Node[], inputs: number): Plan {
  try {
    return plan(graph, inputs);
  } catch (error) {
    return malformed('graph', `nodes that fit together (${(error as Error).message})`);
  }
}

function nestOf({ graph, inputs, scalars, kernel, step }: ReturnType<typeof TASK>): NestRunner {
  const key = JSON.stringify([graph, inputs, scalars.length]);
  const runner =
    runners.get(key) ?? runners.set(key, new PlanRunner(planOf(fromPlainGraph(graph, inputs, scalars.length), inputs)));
  const nest = runner.steps[kernel]?.[step];
  return nest instanceof NestRunner ? nest : malformed('step', 'a nest of the plan');
}

/** Checks `value`, runs it on the files under `root`, and gives what it wrote in memory. */
export function runBlockTask(value: unknown, root: string): BlockResult {
  const task = TASK(value, 'task');
  const { from, to, regions } = task;
  const runner = nestOf(task);
  const [split] = Split.waysOf(runner.nest);
  if (from >= to || to > split.tasks.extent) malformed('to', 'steps of the nest');
  const written = buffersWritten(runner.nest);
  const isWritten = ({ buffers }: Region): boolean => buffers.some(({ buffer }) => written.includes(buffer));
  const carried = regions.reduce((bytes, { file, length }) => bytes + (file ? 0 : length), 0);
  if (carried > MAX_CARRIED_BYTES) malformed('regions', 'at most 32 MiB in all');
  const operands: Operands = {
    blocks: [],
    addresses: [],
    scalars: task.scalars.map(scalarFrom),
    values: [],
    onDisk: true,
    isInPlace: false,
    progress: undefined,
  };
  const blocks: Block[] = [];
  const { backend } = settings;
  try {
    for (const region of regions) {
      const block = blocks[blocks.push(blockFor(region, root, isWritten(region))) - 1];
      for (const { buffer, origin } of region.buffers.filter((each) => runner.buffers.includes(each.buffer))) {
        operands.blocks[buffer] = block;
        operands.addresses[buffer] = block.address + origin;
      }
    }
    if (!runner.buffers.every((buffer) => operands.blocks[buffer])) malformed('regions', 'a region for each buffer');
    if (!split.footprints.every((footprint) => isCovered(footprint, operands, from, to, split.tasks.extent)))
      malformed('regions', 'all the bytes that the steps touch');
    settings.backend = task.backend;
    runner.runBlocks(operands, from, to);
    for (const [at, { memory }] of blocks.entries())
      if (memory instanceof DiskMemory && isWritten(regions[at])) memory.flush();
    return regions.map((region, at) =>
      region.file || !isWritten(region)
        ? null
        : encodeBytes(blocks[at].memory.bytes(blocks[at].address, region.length)),
    );
  } finally {
    settings.backend = backend;
    for (const block of blocks) block.release();
  }
}

/** The last step may be a short block, whose footprint reaches past the end of its buffer. */
function isCovered(
  { buffer, start, end, stride }: Footprint,
  { blocks, addresses }: Operands,
  from: number,
  to: number,
  extent: number,
): boolean {
  const first = addresses[buffer] - blocks[buffer].address;
  const holds = (step: number): boolean =>
    first + start + step * stride >= 0 && first + end + step * stride <= blocks[buffer].bytes;
  const last = to === extent ? to - 2 : to - 1;
  return last < from || (holds(from) && holds(last));
}
