// What the optimiser achieves, by counts of kernels, loops and bytes.
import { describe, expect, test } from 'vitest';
import * as np from '../../src/index.js';
import { cost, sample } from '../support/cost.js';
import { exactPlanOf } from '../support/exact.js';

const planOf = (...arrays) => exactPlanOf(...arrays).plan;
const loopsOf = (...arrays) =>
  planOf(...arrays).kernels.map(({ steps }) => steps.map(({ axes }) => axes.map(({ extent }) => extent)));
const occurrences = (a, text) => a.explain().split(text).length - 1;
const [x, y, grid] = [sample(300_000), sample(300_000), sample(600, 500)];

describe('fusion', () => {
  test('ufuncs, casts, views, broadcasts and gathers are one loop with no temporary', () => {
    const result = np
      .sqrt(np.abs(grid.at('::-1').mul(grid.at(0))))
      .astype('f4')
      .add(x.at(np.arange(300_000).reshape(600, 500)));
    expect(cost(() => result.compute())).toMatchObject({ kernelsRun: 1, bytesAllocated: result.nbytes });
  });

  test('a producer, its reduction and a ufunc on the result are one kernel', () => {
    const spent = cost(() => np.sqrt(x.sub(y.mul(2)).pow(2).mean()).compute());
    expect(spent.kernelsRun).toBe(1);
    expect(spent.bytesAllocated).toBeLessThan(1000);
  });

  test('sibling reductions share one pass and their producer', () => {
    const e = np.exp(grid);
    const text = np.explain([e.min(1), e.argmax(1), e.sum(1)]);
    // Once in the vector loop, and once in the loop for the rest.
    expect(text.split('exp(').length - 1).toBe(2);
    expect(text).toMatch(/^1 kernel/);
  });

  test('a softmax goes row by row, and computes each exp once', () => {
    const e = np.exp(grid.sub(grid.max(1, { keepdims: true })));
    const softmax = e.div(e.sum(1, { keepdims: true }));
    expect(loopsOf(softmax)).toEqual([[[600, 500]]]);
    expect(occurrences(softmax, 'exp(')).toBe(2);
    expect(np.abs(softmax.sum(1).sub(1)).max().item()).toBeLessThan(1e-14);
  });

  test('a concatenation is a loop per piece, with its consumer inside', () => {
    expect(loopsOf(np.concatenate([x, y.at('::2')]).mul(2))).toEqual([[[300_000], [150_000]]]);
    expect(loopsOf(np.stack([x, y, x], -1).add(1))).toEqual([[[300_000]]]);
  });

  test('a reduction under a mask allocates nothing of the size of its input', () => {
    const mask = x.gt(3);
    expect(cost(() => x.at(mask).mul(y.at(mask)).mean().item()).bytesAllocated).toBeLessThan(2000);
  });

  test('a compaction allocates what it selects', () => {
    const chosen = x.at(x.gt(60));
    expect(cost(() => chosen.compute()).bytesAllocated - chosen.nbytes).toBeLessThan(1000);
  });
});

describe('what is stored', () => {
  test('a costly node under a broadcast is stored, or hoisted out of the inner loop', () => {
    expect(loopsOf(grid.mul(np.cos(grid.at(0))))).toEqual([[[500]], [[600, 500]]]);
    expect(loopsOf(grid.mul(np.cos(grid.at(':, :1'))))).toEqual([[[600, 500]]]);
  });

  test('a cheap node that is read twice is recomputed, and a costly one stored', () => {
    expect(planOf(np.diff(x.mul(2))).kernels).toHaveLength(1);
    expect(planOf(np.diff(np.tanh(x))).kernels).toHaveLength(2);
  });

  test('a huge node is recomputed, however costly', () => {
    const distances = np.exp(x.at(':20000, None').sub(y.at(':5000')));
    const { kernels } = planOf(distances.min(0), distances.min(1));
    expect(Math.max(...kernels.flatMap(({ allocates }) => allocates.map(({ bytes }) => bytes)))).toBeLessThan(1e7);
  });

  test('equal nodes are computed once', () => {
    expect(planOf(grid.sub(grid.mean(0)).div(grid.std(0))).kernels).toHaveLength(3);
  });
});

describe('loops', () => {
  test('contiguous axes merge', () => expect(loopsOf(sample(20, 30, 40).add(1))).toEqual([[[24_000]]]));

  test('a short axis is unrolled', () => expect(loopsOf(sample(1000, 3).mul(sample(3)))).toEqual([[[1000]]]));

  test('a transposed read is tiled', () => expect(loopsOf(grid.T.add(1))[0][0]).toHaveLength(4));

  test('a reduction walks memory in order, whatever the view', () => {
    expect(loopsOf(grid.T.max())).toEqual(loopsOf(grid.max()));
    // A float sum keeps its order, and so goes down the columns, with the rows innermost.
    expect(loopsOf(grid.T.sum())[0][1].at(-1)).toBe(500);
    expect(grid.T.argmax().item()).toBe(grid.T.copy().compute().argmax().item());
  });
});

describe('algebra', () => {
  test('x**2 is a product', () => expect(x.pow(2).explain()).toMatch(/square\(/));

  test('x*0 and x-x keep NaN, and -0 survives', () => {
    const odd = np.array([NaN, Infinity, -1]);
    expect(odd.mul(0).tolist()).toEqual([NaN, NaN, -0]);
    expect(odd.sub(odd).tolist()).toEqual([NaN, NaN, 0]);
    expect([np.full([2], -0).sum().item(), np.full([1], -0).sum().item()]).toEqual([0, 0]);
  });
});

test('a plan is plain data', () => {
  const made = planOf(np.exp(grid).sum(0), x.at(np.array([1n, 2n]))).kernels;
  expect(structuredClone(made)).toEqual(made);
});
