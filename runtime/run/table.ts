// The numbers of the statement that is being run, in one table: a row of extents, a row of an address and strides for
// each operand, and the bare numbers. Statements never nest, so there is one, and filling it allocates nothing.

import type { Block } from '../memory/block.js';
import { MAX_ELEMENTS, type Memory } from '../memory/memory.js';

/** An address, a stride for each of up to seven axes, and one for the words of an element. */
export const ROW = 9;
export const MAX_OPERANDS = 2048;
export const FIRST_NUMBER = ROW * (1 + MAX_OPERANDS);

/** Where the row of an operand starts. The extents have row 0. */
export const rowOf = (operand: number): number => ROW * (1 + operand);

export class Table {
  readonly cells = new Float64Array(FIRST_NUMBER + 2 * MAX_OPERANDS);
  /** By their slot, the numbers that are 64-bit integers. */
  readonly bigints: bigint[] = [];
  /** For each operand, its memory unless it is a position, and the bytes of an element. */
  readonly memories: (Memory | undefined)[] = [];
  readonly itemsizes = new Int32Array(MAX_OPERANDS);
  operands = 0;
  numbers = 0;
  /** Whether every operand lies in the heap. */
  isResident = true;
  /** Whether every index moves its operand by whole elements. */
  areLookupsAligned = true;

  /** The loops, outermost first, as columns of the table from entry 1 on. The last `inner` are a fold's or a scan's. */
  readonly columns = new Int32Array(ROW + 1);
  loops = 0;
  inner = 0;

  /**
   * Makes loops of the first `rank` axes, of which the bits of `folded` mark the inner ones. Each group goes from the
   * longest stride to the shortest, by the first operand and by the second, unless it must stay `inOrder`. Axes of one
   * step are dropped, and neighbours that every operand walks as one are joined.
   */
  arrange(rank: number, folded: number, inOrder: boolean): void {
    if (rank === 1 && this.cells[1] > 1) {
      this.loops = this.columns[1] = 1;
      this.inner = folded === 1 ? 1 : 0;
      if (folded < 2) return;
    }
    this.loops = 0;
    this.addLoops(rank, ~folded, inOrder ? -1 : 0);
    const outer = this.loops;
    if (folded !== 0) {
      this.addLoops(rank, folded, inOrder || this.operands < 2 ? -1 : 1);
      // A lone element still passes through the reducer: the sum of -0 is 0, and the gcd of -4 is 4.
      if (this.loops === outer) this.columns[++this.loops] = 32 - Math.clz32(folded);
    }
    this.inner = this.loops - outer;
  }

  private addLoops(rank: number, axes: number, leader: number): void {
    const { cells, columns } = this;
    const first = this.loops + 1;
    let end = first;
    for (let column = 1; column <= rank; column++) {
      if (cells[column] === 1 || (axes & (1 << (column - 1))) === 0) continue;
      let at = end++;
      if (leader >= 0) {
        const row = rowOf(leader);
        const stride = Math.abs(cells[row + column]);
        for (
          ;
          at > first && cells[row + columns[at - 1]] !== 0 && Math.abs(cells[row + columns[at - 1]]) < stride;
          at--
        )
          columns[at] = columns[at - 1];
      }
      columns[at] = column;
    }
    for (let at = first; at < end; at++) {
      const column = columns[at];
      if (at > first && this.areJoined(columns[this.loops], column)) cells[column] *= cells[columns[this.loops]];
      else this.loops++;
      columns[this.loops] = column;
    }
  }

  private areJoined(outer: number, inner: number): boolean {
    const { cells } = this;
    for (let row = ROW; row <= ROW * this.operands; row += ROW)
      if (cells[row + outer] !== cells[row + inner] * cells[inner]) return false;
    return true;
  }

  /** Makes the only loop, a fold's, run over `length` steps, inside one over `blocks` with a total in `totals` for each. */
  cutIntoBlocks(totals: Block, blocks: number, length: number): void {
    const { cells, columns } = this;
    for (let row = ROW; row <= ROW * this.operands; row += ROW) {
      cells[row + 2] = cells[row + columns[1]];
      cells[row + 1] = row === ROW ? this.itemsizes[0] : cells[row + 2] * length;
    }
    cells.set([blocks, length], 1);
    columns.set([1, 2], 1);
    this.loops = 2;
    cells[ROW] = totals.address;
    this.memories[0] = totals.memory;
    this.isResident &&= totals.memory.resident;
  }

  /** After `cutIntoBlocks`, moves on to one more block, of `length` steps. */
  passBlocks(length: number): void {
    const { cells } = this;
    for (let row = ROW; row <= ROW * this.operands; row += ROW) cells[row] += cells[1] * cells[row + 1];
    cells.set([1, length], 1);
  }

  extentOf(loop: number): number {
    return this.cells[this.columns[loop + 1]];
  }

  /** The elements that a step of `loop` moves an operand by, or -1 unless that is a whole number up to `most`. */
  stepOf(operand: number, loop: number, most: number): number {
    const stride = this.cells[rowOf(operand) + this.columns[loop + 1]];
    const itemsize = this.itemsizes[operand];
    for (let step = 0; step <= most; step++) if (stride === step * itemsize) return step;
    return -1;
  }

  /** Whether typed arrays can address every operand. */
  isAligned(): boolean {
    const { cells, columns } = this;
    for (let operand = 0; operand < this.operands; operand++) {
      const itemsize = this.itemsizes[operand];
      if ((this.memories[operand]?.size ?? 0) > MAX_ELEMENTS * itemsize) return false;
      for (let at = 0; at <= this.loops; at++) if (cells[rowOf(operand) + columns[at]] % itemsize !== 0) return false;
    }
    return this.areLookupsAligned;
  }
}

export const table = new Table();
