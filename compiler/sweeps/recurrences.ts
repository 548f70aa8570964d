// Sweeps in which each result follows from the state that the element before left.

import type { ScalarType } from '../types/scalar.js';
import { costOf } from '../ufuncs/table.js';
import type { Sweep } from './machine.js';

/** Its sources are the initial state, and then the further operands of the ufunc `formula`. */
export const recurrence: Sweep = (_, formula) => ({
  lanes: 4,
  cost: 8 + costOf(formula),
  run(m) {
    const [initial, ...operands] = m.sources;
    const state = m.variable(initial.get(m.fixed(0)));
    m.for(m.length, (at) => {
      m.assign([state], [state.ufunc(formula, ...operands.map((source) => source.get(at)))]);
      m.output.set(at, state);
    });
  },
});

/** Exponentially weighted moments. What is not finite is left out, but still ages what came before. */
const weighted =
  (gives: 'mean' | 'var'): Sweep =>
  ([alpha, adjusts, isBiased]) => ({
    lanes: 4,
    cost: 40,
    run(m) {
      const [mean, weight, spread, squares] = [NaN, 0, NaN, 0].map((start) => m.variable(m.literal('f64', start)));
      const decay = m.number(1 - alpha);
      m.for(m.length, (at) => {
        const x = m.sources[0].get(at);
        const [isValid, old] = [x.abs().lt(Infinity), weight.mul(decay)];
        const all = old.add(m.number(adjusts ? 1 : alpha));
        const share = m.number(adjusts ? 1 : alpha).div(all);
        const [rest, isFirst, gap] = [old.div(all), old.eq(0), x.sub(mean)];
        // `squares` sums the squares of the weights, as shares of their total.
        if (gives === 'var')
          m.assign(
            [spread, squares],
            [
              rest
                .mul(spread.add(share.mul(gap).mul(gap)))
                .except(isFirst, 0)
                .when(isValid, spread),
              squares.mul(rest).mul(rest).add(share.mul(share)).when(isValid, squares),
            ],
          );
        m.assign(
          [mean, weight],
          [
            x.when(isFirst, mean.add(share.mul(gap))).when(isValid, mean),
            (adjusts ? all : all.constant(1)).when(isValid, old),
          ],
        );
        if (gives === 'mean') m.output.set(at, mean);
        else m.output.set(at, isBiased ? spread : spread.div(squares.neg().add(1)).when(squares.lt(1), NaN));
      });
    },
  });

export const WEIGHTED = { weighted_mean: weighted('mean'), weighted_var: weighted('var') };

/** The running total of the values of each label. Its sources are the values and their uint32 labels. */
export const runningTotals =
  (type: ScalarType): Sweep =>
  ([labels]) => ({
    rooms: [{ type, length: labels }],
    cost: 20,
    run(m) {
      const [[totals], [values, labelled], size] = [m.rooms, m.sources, m.whole(labels)];
      m.for(size, (label) => totals.set(label, m.literal(type, type === 'f64' || type === 'f32' ? -0 : 0)));
      m.for(m.length, (at) => {
        const label = m.counter(m.positionOf(labelled.get(at)).min(size.sub(1)));
        const total = totals.get(label).add(values.get(at));
        totals.set(label, total);
        m.output.set(at, total);
      });
    },
  });
