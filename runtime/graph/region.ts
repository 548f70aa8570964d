import type { Shape } from '../../compiler/types/shape.js';

const modulo = (value: number, divisor: number): number => ((value % divisor) + divisor) % divisor;

/**
 * A bound on a set of bytes: they lie in `start..end-1`, and where there is a `pitch`, within the same `width` bytes of
 * each row of that length. So two columns of a matrix do not meet, and neighbouring ones join into a band.
 */
export class Region {
  start = 0;
  end = 0;
  private pitch = 0;
  private low = 0;
  private width = 0;

  get bytes(): number {
    return this.end - this.start;
  }

  /** Becomes what a strided walk touches. */
  walk(offset: number, shape: Shape, strides: readonly number[], itemsize: number): this {
    let start = offset;
    let end = offset + itemsize;
    let pitch = 0;
    let rows = 0;
    for (let axis = 0; axis < shape.length; axis++) {
      const steps = shape[axis] - 1;
      if (steps < 0) return this.span(0, 0);
      if (strides[axis] < 0) start += strides[axis] * steps;
      else end += strides[axis] * steps;
      if (steps > 0 && Math.abs(strides[axis]) > pitch) {
        pitch = Math.abs(strides[axis]);
        rows = steps;
      }
    }
    this.start = this.low = start;
    this.end = end;
    this.width = end - start - pitch * rows;
    this.pitch = this.width < pitch ? pitch : 0;
    return this;
  }

  span(start: number, end: number): this {
    this.start = start;
    this.end = end;
    this.pitch = 0;
    return this;
  }

  /** False only if the two share no byte. */
  meets(other: Region): boolean {
    return (
      this.start < other.end &&
      other.start < this.end &&
      !this.isBeside(other, this.pitch) &&
      !this.isBeside(other, other.pitch)
    );
  }

  /** Grows to hold `other` too. */
  include(other: Region): this {
    if (other.bytes === 0) return this;
    if (this.bytes === 0) return Object.assign(this, other);
    const pitch = this.pitch || other.pitch;
    if (pitch > 0) {
      const own = this.widthIn(pitch);
      const others = other.widthIn(pitch);
      const ahead = modulo(other.lowIn(pitch) - this.lowIn(pitch), pitch);
      const fromOwn = Math.max(own, ahead + others);
      const fromOthers = Math.max(others, pitch - ahead + own);
      this.low = (fromOwn <= fromOthers ? this : other).lowIn(pitch);
      this.width = Math.min(fromOwn, fromOthers);
      this.pitch = this.width < pitch ? pitch : 0;
    }
    this.start = Math.min(this.start, other.start);
    this.end = Math.max(this.end, other.end);
    return this;
  }

  private repeatsIn(pitch: number): boolean {
    return this.pitch > 0 && this.pitch % pitch === 0;
  }

  private lowIn(pitch: number): number {
    return this.repeatsIn(pitch) ? this.low : this.start;
  }

  private widthIn(pitch: number): number {
    return this.repeatsIn(pitch) ? this.width : this.bytes;
  }

  private isBeside(other: Region, pitch: number): boolean {
    if (pitch === 0) return false;
    const ahead = modulo(other.lowIn(pitch) - this.lowIn(pitch), pitch);
    return ahead >= this.widthIn(pitch) && ahead + other.widthIn(pitch) <= pitch;
  }
}
