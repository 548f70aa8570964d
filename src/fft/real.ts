// Transforms of real numbers. An even number of them go as half as many complex ones.

import type { DType } from '../../compiler/types/dtype.js';
import type { NDArray } from '../array/ndarray.js';
import { zeros } from '../operations/creation/filled.js';
import { concatenate } from '../operations/shape/concatenate.js';
import { stack } from '../operations/shape/stack.js';
import type { Parts } from './passes.js';
import { eachPart, fitted, forward, multiplied, partsIn, rootsTable, swapped } from './passes.js';

const halfTurn = (dtype: DType, half: number): Parts =>
  partsIn(rootsTable('half turn', dtype, half + 1, 2 * half, (k) => k));

/** The `length / 2 + 1` lowest frequencies. */
export function forwardReal(x: NDArray): Parts {
  const { dtype, shape } = x;
  const half = Math.floor(shape[1] / 2);
  if (shape[1] % 2 === 1) {
    const [re, im] = eachPart(forward([x, zeros(shape, dtype)]), (part) => fitted(part, half + 1));
    return [re, concatenate([zeros(shape.with(1, 1), dtype), im.at(':, 1:')], 1)];
  }
  const z = forward([x.at(':, ::2'), x.at(':, 1::2')]);
  const [a, b] = eachPart(z, (part) => part.at(':, 1:'));
  const [c, d] = eachPart(z, (part) => part.at(':, :0:-1'));
  const [u, v] = multiplied(
    [b.add(d), c.sub(a)],
    eachPart(halfTurn(dtype, half), (part) => part.at('1:-1')),
  );
  const [first, second] = eachPart(z, (part) => part.at(':, :1'));
  const zero = zeros(first.shape, dtype);
  return [
    concatenate([first.add(second), a.add(c).add(u).mul(0.5), first.sub(second)], 1),
    concatenate([zero, b.sub(d).add(v).mul(0.5), zero], 1),
  ];
}

/** The `length` real numbers whose lowest frequencies these are, in C order but in any shape. */
export function inverseReal(spectrum: Parts, length: number, scaled: (part: NDArray) => NDArray): NDArray {
  const half = Math.floor(length / 2);
  const [re, im] = eachPart(spectrum, (part) => fitted(part, half + 1));
  const { dtype, shape } = re;
  const zero = zeros(shape.with(1, 1), dtype);
  if (length % 2 === 1)
    return scaled(
      forward([
        concatenate([zero, im.at(':, 1:'), im.at(':, :0:-1').neg()], 1),
        concatenate([re, re.at(':, :0:-1')], 1),
      ])[1],
    );
  const [a, b] = eachPart([re, im], (part) => part.at(':, 1:-1'));
  const [c, d] = eachPart([a, b], (part) => part.at(':, ::-1'));
  const [cos, sin] = eachPart(halfTurn(dtype, half), (part) => part.at('1:-1'));
  const [u, v] = multiplied([a.sub(c), b.add(d)], [cos, sin.neg()]);
  const [first, last] = [re.at(':, :1'), re.at(':, -1:')];
  const z: Parts = [
    concatenate([first.add(last), a.add(c).sub(v)], 1),
    concatenate([first.sub(last), b.sub(d).add(u)], 1),
  ];
  return stack(eachPart(swapped(forward(swapped(z))), scaled), 2);
}
