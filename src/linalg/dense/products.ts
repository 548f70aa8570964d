// The product into which the factorisations put their work. A complex one is up to four real ones, and a real one runs
// as a compiled kernel unless it is tiny or lies outside the heap.

import { addProductInHeap } from '../../../runtime/run/matrices.js';
import type { Matrix } from './matrix.js';

/** So many multiplications take as long as the call of a kernel. */
const KERNEL_WORK = 160;
/** A diagonal block of up to this order is computed whole, although half of it would do. */
const WHOLE_BLOCK = 48;

export function innerProduct(
  x: Float64Array,
  i: number,
  xStep: number,
  y: Float64Array,
  j: number,
  yStep: number,
  length: number,
): number {
  let even = 0;
  let odd = 0;
  for (; length > 3; length -= 4, i += 4 * xStep, j += 4 * yStep) {
    even += x[i] * y[j] + x[i + 2 * xStep] * y[j + 2 * yStep];
    odd += x[i + xStep] * y[j + yStep] + x[i + 3 * xStep] * y[j + 3 * yStep];
  }
  for (; length > 0; length--, i += xStep, j += yStep) even += x[i] * y[j];
  return even + odd;
}

function addInnerProducts(c: Matrix, a: Matrix, b: Matrix, sign: number): void {
  const { data } = c.store;
  for (let j = 0; j < c.columns; j++)
    for (let i = 0, at = c.at + j * c.across; i < c.rows; i++, at += c.down)
      data[at] +=
        sign *
        innerProduct(a.store.data, a.at + i * a.down, a.across, b.store.data, b.at + j * b.across, b.down, a.columns);
}

/** Takes the dense columns of `a` four at a time. */
function addCombinations(c: Matrix, a: Matrix, b: Matrix, sign: number): void {
  const { data } = c.store;
  const { data: x } = a.store;
  const { across } = a;
  for (let j = 0; j < c.columns; j++) {
    const first = c.at + j * c.across;
    const end = first + c.rows;
    let k = 0;
    for (; k + 3 < a.columns; k += 4) {
      const w0 = sign * b.re(k, j);
      const w1 = sign * b.re(k + 1, j);
      const w2 = sign * b.re(k + 2, j);
      const w3 = sign * b.re(k + 3, j);
      for (let at = first, i = a.at + k * across; at < end; at++, i++)
        data[at] += w0 * x[i] + w1 * x[i + across] + (w2 * x[i + 2 * across] + w3 * x[i + 3 * across]);
    }
    for (; k < a.columns; k++) {
      const weight = sign * b.re(k, j);
      for (let at = first, i = a.at + k * across; at < end; at++, i++) data[at] += weight * x[i];
    }
  }
}

function addRealProduct(c: Matrix, a: Matrix, b: Matrix, sign: number): void {
  const byColumns = c.rows > 1 && c.down === 1 && a.down === 1;
  if (!byColumns && c.columns > 1 && c.across === 1 && b.across === 1) addRealProduct(c.T, b.T, a.T, sign);
  else if (
    c.rows * c.columns * a.columns >= KERNEL_WORK &&
    c.store.isResident &&
    a.store.isResident &&
    b.store.isResident &&
    (byColumns || (a.across === 1 && b.down === 1))
  )
    addProductInHeap(c, a, b, sign, byColumns);
  // The two terms of a Hermitian update are added first, which keeps the matrix exactly Hermitian.
  else if (byColumns && (a.columns !== 2 || c.columns === 1)) addCombinations(c, a, b, sign);
  else addInnerProducts(c, a, b, sign);
}

function addTinyComplex(c: Matrix, a: Matrix, b: Matrix, sign: number): void {
  const { data } = c.store;
  const { data: x } = a.store;
  const { data: y } = b.store;
  for (let j = 0; j < c.columns; j++)
    for (let i = 0, at = c.at + j * c.across; i < c.rows; i++, at += c.down) {
      let re = 0;
      let im = 0;
      for (let k = 0, p = a.at + i * a.down, q = b.at + j * b.across; k < a.columns; k++, p += a.across, q += b.down) {
        const s = a.sign * x[p + a.imag];
        const t = b.sign * y[q + b.imag];
        re += x[p] * y[q] - s * t;
        im += x[p] * t + s * y[q];
      }
      data[at] += sign * re;
      data[at + c.imag] += sign * im;
    }
}

/** `c += sign * a b`. `c` overlaps neither factor, and is complex if one of them is. */
export function addProduct(c: Matrix, a: Matrix, b: Matrix, sign = 1): Matrix {
  if (a.columns === 0 || c.rows === 0 || c.columns === 0) return c;
  if (!c.isComplex) addRealProduct(c, a, b, sign);
  else if (a.isComplex && b.isComplex && c.rows * c.columns * a.columns < KERNEL_WORK) addTinyComplex(c, a, b, sign);
  else
    for (let p = 0; p <= Number(a.isComplex); p++)
      for (let q = 0; q <= Number(b.isComplex); q++)
        addRealProduct(
          c.plane(p ^ q),
          a.plane(p),
          b.plane(q),
          sign * (p ? a.sign : 1) * (q ? b.sign : 1) * (p & q ? -1 : 1),
        );
  return c;
}

/** `c -= a aᴴ` in the lower triangle. What lies above it becomes arbitrary. */
export function subtractGram(c: Matrix, a: Matrix): void {
  if (c.rows <= WHOLE_BLOCK) addProduct(c, a, a.H, -1);
  else {
    const half = halfOf(c.rows);
    const [upper, lower] = [a.block(0, 0, half, a.columns), a.from(half, 0)];
    subtractGram(c.block(0, 0, half, half), upper);
    addProduct(c.block(half, 0, lower.rows, half), lower, upper.H, -1);
    subtractGram(c.from(half, half), lower);
  }
}

/** Where to cut a block in two, so that both parts start at a whole vector. */
export const halfOf = (count: number): number => (count > 16 ? 8 * Math.round(count / 16) : (count + 1) >> 1);
