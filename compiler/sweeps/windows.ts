// Moving windows by van Herk's method. A window is the end of one segment and the start of the next, and each has a
// running summary. So nothing is ever subtracted, and a value that has left the window leaves no trace.

import type { Term } from '../ufuncs/term.js';
import type { Position, Sweep } from './machine.js';

/** A running summary of values that are not NaN. Its first part counts them. */
interface Summary {
  readonly start: readonly number[];
  add(state: readonly Term[], values: readonly Term[], isValid: Term): Term[];
  /** The result for the values of two summaries, which are `count` in all. */
  finish(earlier: readonly Term[], later: readonly Term[], count: Term, ddof: Term): Term;
}

const oneWhere = (isValid: Term, like: Term): Term => like.constant(1).when(isValid, 0);

const total = (finish: (sum: Term, count: Term) => Term): Summary => ({
  start: [0, 0],
  add: ([count, sum], [x], isValid) => [count.add(oneWhere(isValid, x)), sum.add(x.when(isValid, 0))],
  finish: ([, earlier], [, later], count) => finish(earlier.add(later), count),
});

const extreme = (pick: 'lesser' | 'greater', start: number): Summary => ({
  start: [0, start],
  add: ([count, best], [x], isValid) => [count.add(oneWhere(isValid, x)), best[pick](x)],
  finish: ([, earlier], [, later], count) => earlier[pick](later).when(count.gt(0), NaN),
});

/**
 * Sums of the `pairs` of deviations of `variables` series. Each is taken from the first value of its summary, which lies
 * in every window that uses it, so a large mean costs no digits.
 */
function moments(
  variables: number,
  pairs: readonly (readonly [number, number])[],
  finish: (products: Term[], freedom: Term) => Term,
): Summary {
  const partsOf = ([count, ...rest]: readonly Term[]) => ({
    count,
    origins: rest.slice(0, variables),
    sums: rest.slice(variables, 2 * variables),
    products: rest.slice(2 * variables),
  });
  return {
    start: Array(1 + 2 * variables + pairs.length).fill(0),
    add(state, values, isValid) {
      const { count, origins, sums, products } = partsOf(state);
      const kept = origins.map((origin, at) => origin.when(count.gt(0), values[at]));
      const gaps = values.map((x, at) => x.sub(kept[at]).when(isValid, 0));
      return [
        count.add(oneWhere(isValid, count)),
        ...kept,
        ...sums.map((sum, at) => sum.add(gaps[at])),
        ...pairs.map(([i, j], at) => products[at].add(gaps[i].mul(gaps[j]))),
      ];
    },
    finish(earlier, later, count, ddof) {
      const [a, b] = [partsOf(earlier), partsOf(later)];
      const hasBoth = a.count.mul(b.count).gt(0);
      const shifts = a.origins.map((origin, at) => origin.sub(b.origins[at]).when(hasBoth, 0));
      const moved = a.sums.map((sum, at) => sum.add(a.count.mul(shifts[at])));
      const sums = moved.map((sum, at) => sum.add(b.sums[at]));
      const products = pairs.map(([i, j], at) => {
        const all = a.products[at].add(shifts[i].mul(moved[j])).add(shifts[j].mul(a.sums[i])).add(b.products[at]);
        const central = all.sub(sums[i].mul(sums[j].div(count)));
        return i === j ? central.greater(0) : central;
      });
      return finish(products, count.sub(ddof).when(count.gt(ddof), NaN));
    },
  };
}

const moving =
  ({ start, add, finish }: Summary): Sweep =>
  ([window, least, ddof]) => ({
    segment: { length: window, before: window - 1 },
    rooms: start.map(() => ({ type: 'f64', length: window })),
    lanes: 4,
    cost: 10 * start.length,
    run(m) {
      const empty = (): Term[] => start.map((value) => m.variable(m.literal('f64', value)));
      function take(state: readonly Term[], at: Position): void {
        const values = m.sources.map((source) => source.get(at));
        const isValid = values.map((x) => x.eq(x)).reduce((a, b) => a.and(b));
        m.assign(state, add(state, values, isValid));
      }
      const [earlier, later] = [empty(), empty()];
      const keep = (at: Position): void => {
        for (const [part, room] of m.rooms.entries()) room.set(at, earlier[part]);
      };
      keep(m.before);
      m.for(m.before, (step) => {
        const at = m.counter(m.before.sub(step).sub(1));
        take(earlier, at);
        keep(at);
      });
      m.for(m.length, (at) => {
        take(later, m.before.add(at));
        const first = m.counter(at.min(m.before));
        const kept = m.rooms.map((room) => room.get(first));
        const count = kept[0].add(later[0]);
        m.output.set(at, finish(kept, later, count, m.number(ddof)).when(count.ge(m.number(least)), NaN));
      });
    },
  });

/** Their settings are the window, the least count and `ddof`. */
export const WINDOWS = {
  moving_count: moving(total((_, count) => count)),
  moving_sum: moving(total((sum) => sum)),
  moving_mean: moving(total((sum, count) => sum.div(count))),
  moving_min: moving(extreme('lesser', Infinity)),
  moving_max: moving(extreme('greater', -Infinity)),
  moving_var: moving(moments(1, [[0, 0]], ([xx], freedom) => xx.div(freedom))),
  moving_std: moving(moments(1, [[0, 0]], ([xx], freedom) => xx.div(freedom).sqrt())),
  moving_cov: moving(moments(2, [[0, 1]], ([xy], freedom) => xy.div(freedom))),
  moving_corr: moving(
    moments(
      2,
      [
        [0, 1],
        [0, 0],
        [1, 1],
      ],
      ([xy, xx, yy]) => xy.div(xx.sqrt().mul(yy.sqrt())).lesser(1).greater(-1),
    ),
  ),
};
