import { floats, type Matrix } from './matrix.js';
import type { Reflectors } from './reflectors.js';
import { innerProduct } from './vectors.js';

/** The number of reflectors in a panel. */
export const PANEL_WIDTH = 4;

/** Four reflectors side by side, applied to two columns at once: eight products for every six elements read. */
export class Panel {
  /** Row after row, with the leading zeros and ones written out. */
  private readonly packed: Float64Array;
  private readonly taus = floats(PANEL_WIDTH);
  /** The inner products of the reflectors, which say how each changes what the later ones see. */
  private readonly overlaps = floats(PANEL_WIDTH * PANEL_WIDTH);
  private readonly weights = floats(2 * PANEL_WIDTH);
  private top = 0;

  constructor(private readonly rows: number) {
    this.packed = floats(PANEL_WIDTH * rows);
  }

  /** Takes the reflectors `start`, `start + step`…, to be applied in that order. */
  load({ vectors: { data }, taus, offset }: Reflectors, start: number, step: number): void {
    const { rows, packed } = this;
    this.top = Math.min(start, start + step * (PANEL_WIDTH - 1)) + offset;
    const body = this.top + PANEL_WIDTH;
    for (let slot = 0; slot < PANEL_WIDTH; slot++) {
      const k = start + slot * step;
      this.taus[slot] = taus[k];
      for (let i = this.top; i <= k + offset; i++) packed[4 * i + slot] = i === k + offset ? 1 : 0;
      for (let i = k + offset + 1; i < rows; i++) packed[4 * i + slot] = data[k * rows + i];
      for (let earlier = 0; earlier < slot; earlier++) {
        let overlap = innerProduct(data, k * rows + body, data, (start + earlier * step) * rows + body, rows - body);
        for (let i = this.top; i < body; i++) overlap += packed[4 * i + slot] * packed[4 * i + earlier];
        this.overlaps[4 * slot + earlier] = overlap;
      }
    }
  }

  /** Reflects the columns `column` and `column + 1` of `target`. */
  reflectPair(target: Matrix, column: number): void {
    const { weights, overlaps, taus } = this;
    const at = column * target.rows;
    this.project(target.data, at, at + target.rows);
    for (let side = 0; side < weights.length; side += PANEL_WIDTH) {
      for (let slot = 0; slot < PANEL_WIDTH; slot++)
        weights[side + slot] =
          taus[slot] * (weights[side + slot] - innerProduct(overlaps, 4 * slot, weights, side, slot));
    }
    this.subtract(target.data, at, at + target.rows);
  }

  private project(data: Float64Array, xAt: number, yAt: number): void {
    const { rows, packed, weights } = this;
    let x0 = 0;
    let x1 = 0;
    let x2 = 0;
    let x3 = 0;
    let y0 = 0;
    let y1 = 0;
    let y2 = 0;
    let y3 = 0;
    for (let i = this.top, at = 4 * i; i < rows; i++, at += 4) {
      const x = data[xAt + i];
      const y = data[yAt + i];
      const v0 = packed[at];
      const v1 = packed[at + 1];
      const v2 = packed[at + 2];
      const v3 = packed[at + 3];
      x0 += v0 * x;
      x1 += v1 * x;
      x2 += v2 * x;
      x3 += v3 * x;
      y0 += v0 * y;
      y1 += v1 * y;
      y2 += v2 * y;
      y3 += v3 * y;
    }
    weights[0] = x0;
    weights[1] = x1;
    weights[2] = x2;
    weights[3] = x3;
    weights[4] = y0;
    weights[5] = y1;
    weights[6] = y2;
    weights[7] = y3;
  }

  private subtract(data: Float64Array, xAt: number, yAt: number): void {
    const { rows, packed, weights } = this;
    const x0 = weights[0];
    const x1 = weights[1];
    const x2 = weights[2];
    const x3 = weights[3];
    const y0 = weights[4];
    const y1 = weights[5];
    const y2 = weights[6];
    const y3 = weights[7];
    for (let i = this.top, at = 4 * i; i < rows; i++, at += 4) {
      const v0 = packed[at];
      const v1 = packed[at + 1];
      const v2 = packed[at + 2];
      const v3 = packed[at + 3];
      data[xAt + i] -= v0 * x0 + v1 * x1 + (v2 * x2 + v3 * x3);
      data[yAt + i] -= v0 * y0 + v1 * y1 + (v2 * y2 + v3 * y3);
    }
  }
}
