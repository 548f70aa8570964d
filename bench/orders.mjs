// Looks for cliffs: times each factorisation at every order from 2 to 300, and prints its largest step up.
//   node bench/orders.mjs [--only svd,qr] [--up-to 300]
import { parseArgs } from 'node:util';
import * as np from '../dist/index.js';

const { values: flags } = parseArgs({
  options: { only: { type: 'string' }, 'up-to': { type: 'string', default: '300' } },
});
const { linalg } = np;
const ROUTINES = {
  solve: (a) => linalg.solve(a, a.at(0)),
  inv: (a) => linalg.inv(a),
  cholesky: (_, definite) => linalg.cholesky(definite),
  qr: (a) => linalg.qr(a),
  lstsq: (a) => linalg.lstsq(a, a.at(0)),
  eigh: (a) => linalg.eigh(a),
  svd: (a) => linalg.svd(a),
  eig: (a) => linalg.eig(a),
};

/** The least time in milliseconds of the calls that fit into `budget`, which is at least one. */
function timeAt(routine, order, isComplex, budget) {
  return np.scope(() => {
    const draw = (seed) => np.random.default_rng(seed).standard_normal([order, order]);
    const a = (isComplex ? draw(1).add(draw(2).mul({ re: 0, im: 1 })) : draw(1)).compute();
    const definite = a
      .add(a.conj().T)
      .add(np.eye(order).mul(4 * order + 8))
      .compute();
    let least = Infinity;
    for (let spent = 0; spent < budget; ) {
      const started = performance.now();
      np.scope(() => void routine(a, definite));
      const time = performance.now() - started;
      [least, spent] = [Math.min(least, time), spent + time];
    }
    return least;
  });
}

for (const [name, routine] of Object.entries(ROUTINES).filter(
  ([each]) => flags.only?.split(',').includes(each) ?? true,
))
  for (const isComplex of [false, true]) {
    const at = (order, budget) => timeAt(routine, order, isComplex, budget);
    for (const order of [3, 20, 100]) at(order, 150);
    const times = [];
    let worst = { step: 0 };
    for (let order = 2; order <= Number(flags['up-to']); order++) {
      times[order] = at(order, 2);
      // A step that looks large is measured again, since it is mostly noise.
      if (times[order] > 1.5 * times[order - 1])
        for (const each of [order - 1, order, order - 1, order]) times[each] = Math.min(times[each], at(each, 30));
      if (times[order] / times[order - 1] > worst.step) worst = { step: times[order] / times[order - 1], order };
    }
    const shown = [4, 16, 64, 256]
      .filter((order) => times[order])
      .map((order) => `${times[order].toPrecision(2)} ms at ${order}`);
    console.log(
      `${isComplex ? 'complex' : 'real'} ${name}: ${worst.step.toFixed(2)} times at order ${worst.order}; ${shown.join(', ')}`,
    );
  }
