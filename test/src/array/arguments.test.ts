// The expected values in the tables are those of NumPy 2.4.
import * as np from '../../../src/index.js';
import { gives, grid, onEachBackend, refuses } from '../../support/expect.js';

onEachBackend('positions and keywords', () => {
  gives([
    [() => np.sum(grid(2, 2), 0, 'f4', null, true), ['float32', [[2, 4]]]],
    [() => np.sum(grid(2, 2), 0, { keepdims: true }), ['int64', [[2, 4]]]],
    [() => np.sum(grid(2, 2), { axis: 0, keepdims: true }), ['int64', [[2, 4]]]],
    [() => np.sum(grid(2, 2), { axis: null }), ['int64', 6]],
    [() => np.zeros([2n, 1]).shape, [2, 1]],
  ]);
  refuses([
    [() => np.sum(grid(2), { axes: 0 } as never), 'TypeError', 'axes'],
    [() => np.add(1, 2, { ouy: null } as never), 'TypeError', 'ouy'],
    [() => np.zeros(2, { dtpye: 'f4' } as never), 'TypeError', 'dtpye'],
    [() => np.sum(grid(2), 0, { axis: 0 }), 'TypeError', 'axis'],
    [() => np.zeros([2.5]), 'TypeError', '2.5'],
    [() => np.sum(grid(2), 0.5), 'TypeError', '0.5'],
    [() => np.ravel(grid(2), 'Z' as never), 'ValueError', 'Z'],
    [() => np.can_cast('i4', 'f4', 'loose' as never), 'ValueError', 'loose'],
  ]);
});
