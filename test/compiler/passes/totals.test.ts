import { expect, test, vi } from 'vitest';
import { iterations } from '../../../compiler/nest/expr.js';
import { expressionsUnder, isFold, rootsOf } from '../../../compiler/nest/nest.js';
import { valueIn } from '../../../compiler/sizes/size.js';
import { NestRunner } from '../../../runtime/run/nest.js';
import * as np from '../../../src/index.js';
import { sample } from '../../support/cost.js';

/** The terms that the reductions of a nest take, if each lies just inside the last loop that it depends on. */
function termsOf(nest) {
  return expressionsUnder(rootsOf(nest))
    .filter(isFold)
    .map(({ free, axes }) =>
      iterations([...nest.axes.slice(0, 1 + nest.axes.findLastIndex((axis) => free.includes(axis))), ...axes]),
    );
}

function termsFor(result) {
  const run = vi.spyOn(NestRunner.prototype, 'run');
  result.compute();
  const each = run.mock.calls.flatMap(([{ values }], at) =>
    termsOf(run.mock.contexts[at].nest).map((terms) => valueIn(terms, values)),
  );
  run.mockRestore();
  return each.reduce((total, terms) => total + terms);
}

test.each([
  ['a variance', (x) => x.var(0)],
  ['a position', (x) => np.abs(x.sub(x.mean(0))).argmax(0)],
  ['a running sum', (x) => x.sub(x.mean(0)).cumsum(0)],
  ['a transposed copy', (x) => x.sub(x.max(0)).T.copy()],
])('the totals of columns are computed once in %s', (_, formula) => {
  for (const shape of [
    [65536, 10],
    [8192, 100],
    [4096, 12, 8],
  ]) {
    const x = sample(...shape);
    const result = formula(x);
    expect(termsFor(result) / x.size, `${shape}`).toBeLessThan(3);
    np.configure({ fuse: false });
    const unfused = formula(x);
    np.configure({ fuse: true });
    expect(np.array_equal(result, unfused)).toBe(true);
  }
});
