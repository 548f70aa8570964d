// The splitter: cuts a nest into blocks of steps, and says which bytes each block touches. A loop runs those blocks
// here, and a queue runs them on a cluster. What combines their results is the plan's next nest.

import { resumableAxis, type Tasks, taskAxis, tasksOf } from '../../compiler/loops/tasks.js';
import type { Axis } from '../../compiler/nest/expr.js';
import { type Footprint, footprints } from '../../compiler/nest/footprint.js';
import { type Nest, workOfNest } from '../../compiler/nest/nest.js';
import type { Memory } from '../memory/memory.js';
import { type Operands, tasksIn } from './operands.js';

/** Bytes of one memory that a block touches, and the buffers that lie in them. */
export interface Window {
  readonly memory: Memory;
  readonly start: number;
  end: number;
  readonly parts: { readonly footprint: Footprint; readonly start: number; readonly end: number }[];
}

export const bytesIn = (windows: readonly Window[]): number =>
  windows.reduce((bytes, { start, end }) => bytes + end - start, 0);

export class Split {
  readonly tasks: Tasks;
  readonly footprints: readonly Footprint[];

  constructor(
    nest: Nest,
    readonly axis: Axis | undefined,
  ) {
    this.tasks = tasksIn(tasksOf(nest, workOfNest(nest), axis, 1), []);
    this.footprints = footprints(nest, axis);
  }

  /** The ways to cut `nest`: along the loop that threads share, and in order along its outermost one. */
  static waysOf(nest: Nest): Split[] {
    return [...new Set([taskAxis(nest), resumableAxis(nest) ?? taskAxis(nest)])].map((axis) => new Split(nest, axis));
  }

  /** How many steps touch about `bytes` of `among`. */
  stepsFor(bytes: number, among: readonly Footprint[], operands: Operands): number {
    const { extent, granule } = this.tasks;
    // The fields of one table move on together.
    const strides = among.filter(
      ({ buffer, stride }, at) =>
        among.findIndex(
          (other) => other.stride === stride && operands.blocks[other.buffer].memory === operands.blocks[buffer].memory,
        ) === at,
    );
    const perStep = strides.reduce((total, { stride }) => total + Math.abs(stride), 0);
    return Math.min(extent, Math.ceil(bytes / Math.max(perStep, 1) / granule) * granule);
  }

  /** What the steps `from..to-1` touch of `among`. Ranges that overlap are one window, and are read once. */
  windows(among: readonly Footprint[], { blocks, addresses }: Operands, from: number, to: number): Window[] {
    const parts = among.map((footprint) => {
      const { buffer, start, end, stride } = footprint;
      const [block, first, last] = [blocks[buffer], stride * from, stride * (to - 1)];
      return {
        footprint,
        start: Math.max(block.address, addresses[buffer] + start + Math.min(first, last)),
        end: Math.min(block.address + block.bytes, addresses[buffer] + end + Math.max(first, last)),
      };
    });
    const windows: Window[] = [];
    for (const part of parts.sort((a, b) => a.start - b.start)) {
      const { memory } = blocks[part.footprint.buffer];
      const window = windows.findLast((each) => each.memory === memory && part.start < each.end);
      if (window) {
        window.end = Math.max(window.end, part.end);
        window.parts.push(part);
      } else windows.push({ memory, start: part.start, end: part.end, parts: [part] });
    }
    return windows;
  }
}

/** Whether a window must be read before its block runs. */
export const isRead = ({ parts }: Window): boolean => parts.some(({ footprint }) => !footprint.overwritten);
