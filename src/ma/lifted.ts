// Plain functions, lifted by one rule: what moves elements moves their flags too.

import { sameShape } from '../../compiler/types/shape.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import { frombuffer } from '../operations/bytes.js';
import { empty, empty_like, ones, ones_like, zeros, zeros_like } from '../operations/creation/filled.js';
import { arange } from '../operations/creation/ranges.js';
import { expand_dims, squeeze, swapaxes } from '../operations/shape/axes.js';
import { atleast_1d, atleast_2d, atleast_3d } from '../operations/shape/stack.js';
import { diag, diagflat, diagonal, identity } from '../routines/creation/diagonals.js';
import { fromfunction, indices } from '../routines/creation/grids.js';
import { repeat, resize } from '../routines/manipulation/repeat.js';
import { angle } from '../routines/math/complex.js';
import type { MaskedLike } from './creation.js';
import { toMasked } from './creation.js';
import type { MaskedArray } from './masked-array.js';
import { maskDType } from './masks.js';
import { paired } from './results.js';
import { rearranged } from './views.js';

type Plain = (...args: never) => unknown;
type After<F> = F extends (a: never, ...rest: infer Rest) => unknown ? Rest : never;

const moving =
  <F extends Plain>(fn: F) =>
  (a: MaskedLike, ...rest: After<F>): MaskedArray =>
    scope(() => rearranged(toMasked(a), (each) => Reflect.apply(fn, undefined, [each, ...rest])));

const making =
  <F extends Plain>(fn: F) =>
  (...args: Parameters<F>): MaskedArray =>
    scope(() => toMasked(Reflect.apply(fn, undefined, args)));

/** New data under the same mask. */
const keepingMask =
  <F extends Plain>(fn: F) =>
  (a: MaskedLike, ...rest: After<F>): MaskedArray =>
    scope(() => {
      const source = toMasked(a);
      const data: NDArray = Reflect.apply(fn, undefined, [source.data, ...rest]);
      return sameShape(data.shape, source.shape)
        ? paired(data, source.mask.astype(maskDType(data.dtype)))
        : toMasked(data);
    });

const raising = (fn: (a: NDArray) => NDArray) => {
  function raised(a: MaskedLike): MaskedArray;
  function raised(...arrays: MaskedLike[]): MaskedArray[];
  function raised(...arrays: MaskedLike[]): unknown {
    const all = arrays.map((a) => moving(fn)(a));
    return all.length === 1 ? all[0] : all;
  }
  return raised;
};

/** `np.diag` for masked arrays. */
const diagMasked = moving(diag);
/** `np.diagflat` for masked arrays. */
const diagflatMasked = moving(diagflat);
/** `np.diagonal` for masked arrays. */
const diagonalMasked = moving(diagonal);
/** `np.expand_dims` for masked arrays. */
const expandDimsMasked = moving(expand_dims);
/** `np.repeat` for masked arrays. */
const repeatMasked = moving(repeat);
/** `np.resize` for masked arrays. */
const resizeMasked = moving(resize);
/** `np.squeeze` for masked arrays. */
const squeezeMasked = moving(squeeze);
/** `np.swapaxes` for masked arrays. */
const swapaxesMasked = moving(swapaxes);
/** `np.arange` for masked arrays. */
const arangeMasked = making(arange);
/** `np.empty` for masked arrays. */
const emptyMasked = making(empty);
/** `np.frombuffer` for masked arrays. */
const frombufferMasked = making(frombuffer);
/** `np.fromfunction` for masked arrays. */
const fromfunctionMasked = making(fromfunction);
/** `np.identity` for masked arrays. */
const identityMasked = making(identity);
/** `np.indices` for masked arrays. */
const indicesMasked = making(indices);
/** `np.ones` for masked arrays. */
const onesMasked = making(ones);
/** `np.zeros` for masked arrays. */
const zerosMasked = making(zeros);
/** `np.angle` for masked arrays. */
const angleMasked = keepingMask(angle);
/** `np.empty_like` for masked arrays. */
const emptyLikeMasked = keepingMask(empty_like);
/** `np.ones_like` for masked arrays. */
const onesLikeMasked = keepingMask(ones_like);
/** `np.zeros_like` for masked arrays. */
const zerosLikeMasked = keepingMask(zeros_like);
/** `np.atleast_1d` for masked arrays. */
const atleast1dMasked = raising(atleast_1d);
/** `np.atleast_2d` for masked arrays. */
const atleast2dMasked = raising(atleast_2d);
/** `np.atleast_3d` for masked arrays. */
const atleast3dMasked = raising(atleast_3d);

export {
  angleMasked as angle,
  arangeMasked as arange,
  atleast1dMasked as atleast_1d,
  atleast2dMasked as atleast_2d,
  atleast3dMasked as atleast_3d,
  diagflatMasked as diagflat,
  diagMasked as diag,
  diagonalMasked as diagonal,
  emptyLikeMasked as empty_like,
  emptyMasked as empty,
  expandDimsMasked as expand_dims,
  frombufferMasked as frombuffer,
  fromfunctionMasked as fromfunction,
  identityMasked as identity,
  indicesMasked as indices,
  onesLikeMasked as ones_like,
  onesMasked as ones,
  repeatMasked as repeat,
  resizeMasked as resize,
  squeezeMasked as squeeze,
  swapaxesMasked as swapaxes,
  zerosLikeMasked as zeros_like,
  zerosMasked as zeros,
};
