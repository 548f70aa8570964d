// The singular value decomposition and the Hermitian eigenproblem: a reduction to a real band, and then an iteration.

import { Bidiagonal } from './bidiagonal.js';
import { mirrored, normalize } from './elementary.js';
import type { Matrix } from './matrix.js';
import { bidiagonalize, tridiagonalize } from './reductions.js';
import { factorQR } from './reflectors.js';
import { Basis } from './rotation.js';
import { Tridiagonal } from './tridiagonal.js';
import { workspace } from './workspace.js';

/** Which singular vectors are wanted: none, one pair for each value, or complete bases. */
export type SingularVectors = 'none' | 'reduced' | 'complete';

/** `a = u diag(values) vᴴ`. Vectors that are not wanted have no columns. */
export interface Decomposition {
  readonly u: Matrix;
  readonly values: Float64Array;
  readonly v: Matrix;
}

/** From this many rows per column on, it is quicker to decompose the triangle of a QR factorisation. */
const TALL = 11 / 6;

function scaleAll(values: Float64Array, unit: number): Float64Array {
  for (let k = 0; k < values.length; k++) values[k] *= unit;
  return values;
}

/** Destroys `a`, which is not wide. */
function decomposeTall(a: Matrix, vectors: SingularVectors): Decomposition | undefined {
  const { rows, columns } = a;
  const wanted = vectors === 'none' ? 0 : columns;
  const identity = (): Matrix => a.zeros(rows, vectors === 'complete' ? rows : wanted).withOnes();
  const unit = normalize(a);
  if (Number.isNaN(unit) || (unit === Infinity && a.isComplex)) return undefined;
  if (unit === Infinity)
    return { u: identity(), values: workspace.vector(columns).fill(NaN), v: a.zeros(columns, wanted).withOnes() };
  const first = rows > columns && rows >= Math.floor(TALL * columns) ? factorQR(a) : undefined;
  const { q, p, band } = bidiagonalize(first?.r ?? a);
  const hasVectors = vectors !== 'none';
  const inner = !hasVectors ? identity() : q.expand(first || vectors === 'reduced' ? columns : rows);
  const v = hasVectors ? p.expand(columns) : a.zeros(columns, 0);
  const iteration = hasVectors ? new Bidiagonal(band, new Basis(inner), new Basis(v)) : new Bidiagonal(band);
  if (!iteration.diagonalize()) return undefined;
  const values = scaleAll(band.diagonal, unit);
  if (!first || !hasVectors) return { u: inner, values, v };
  const u = identity();
  u.block(0, 0, columns, columns).assign(inner);
  return { u: first.q.apply(u), values, v };
}

/** The values come largest first. Gives nothing unless `a` is finite, but a real infinity makes the values NaN. */
export function decomposeSingular(a: Matrix, vectors: SingularVectors): Decomposition | undefined {
  if (a.rows >= a.columns) return decomposeTall(a.copy(), vectors);
  const adjoint = decomposeTall(a.H.copy(), vectors);
  return adjoint && { u: adjoint.v, values: adjoint.values, v: adjoint.u };
}

/** Reads the lower triangle. The values come smallest first. Gives nothing if they do not converge. */
export function decomposeHermitian(lower: Matrix, hasVectors: boolean): Omit<Decomposition, 'u'> | undefined {
  const a = mirrored(lower);
  const unit = normalize(a);
  const { q, band } = tridiagonalize(a);
  const v = hasVectors ? q.expand(a.rows) : a.zeros(a.rows, 0);
  if (!new Tridiagonal(band, hasVectors ? new Basis(v) : undefined).diagonalize()) return undefined;
  return { values: scaleAll(band.diagonal, Number.isFinite(unit) ? unit : a.rows > 1 ? NaN : 1), v };
}
