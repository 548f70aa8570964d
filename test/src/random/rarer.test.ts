import { describe, expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { agrees } from '../../support/agrees.js';
import { withSettings } from '../../support/expect.js';

const { default_rng: rng, RandomState } = np.random;

// The expected values are NumPy's.
agrees([
  [() => new RandomState(5).vonmises(-3, 1e7, 2).round(6), ['float64', [-3.000115, -2.999547]]],
  [() => rng(5).f(3, 7, 3), ['float64', [0.42261161661, 2.93949002461, 1.98329264898]]],
  [() => rng(5).gumbel(1, 2, 3), ['float64', [0.01699488302, -0.00149186915, 1.6451603146]]],
  [() => rng(5).noncentral_chisquare(0.5, 2, 3), ['float64', [5.11931963354, 0.70378591105, 1.74511711646]]],
  [() => rng(5).noncentral_f(3, 5, 2, 3), ['float64', [1.8217265155, 1.36862284054, 3.02425546576]]],
  [() => rng(5).pareto(3, 3), ['float64', [0.93909879278, 0.28410735382, 0.54308650375]]],
  [() => rng(5).power(3, 3), ['float64', [0.95201736279, 0.80810707941, 0.89952111912]]],
  [() => rng(5).rayleigh(2, 3), ['float64', [3.98664769049, 2.44980232998, 3.22658197057]]],
  [() => rng(5).standard_cauchy(3), ['float64', [0.60552420295, -0.59071098828, 10.35533514465]]],
  [() => rng(5).triangular(0, 1, 3, 3), ['float64', [1.9183427264, 1.92652188584, 1.29470042698]]],
  [() => rng(5).vonmises(1, 4, 3), ['float64', [0.48784256233, 0.66029021901, 0.22078955058]]],
  [() => rng(5).wald(3, 2, 3), ['float64', [7.7295621395, 2.21575522245, 0.81902442026]]],
  [() => rng(5).weibull(2, 3), ['float64', [1.40949280807, 0.86613592005, 1.14076899572]]],
  [() => rng(5).hypergeometric(7, 9, 5, 3), ['int64', [3, 2, 3]]],
  [() => rng(5).hypergeometric(200, 100, 250, 3), ['int64', [169, 164, 164]]],
  [() => rng(5).logseries(0.9, 3), ['int64', [2, 1, 6]]],
  [() => rng(5).negative_binomial(5, 0.3, 3), ['int64', [5, 17, 7]]],
  [() => rng(5).zipf(2, 3), ['int64', [2, 1, 1]]],
  [() => new RandomState(5).f(3, 7, 3), ['float64', [1.52758985691, 5.32810107197, 0.45527893899]]],
  [() => new RandomState(5).gumbel(1, 2, 3), ['float64', [3.76444550418, -0.43164613536, 3.92567735743]]],
  [() => new RandomState(5).noncentral_chisquare(0.5, 2, 3), ['float64', [1.40124115586, 4.14490924663, 0.0000849987]]],
  [() => new RandomState(5).noncentral_f(3, 5, 2, 3), ['float64', [0.53031504368, 2.41910872361, 0.25777874093]]],
  [() => new RandomState(5).pareto(3, 3), ['float64', [0.08727365151, 0.97774365413, 0.08025017208]]],
  [() => new RandomState(5).power(3, 3), ['float64', [0.60549868597, 0.954908046, 0.5912805237]]],
  [() => new RandomState(5).rayleigh(2, 3), ['float64', [1.41709555732, 4.04560984659, 1.36111120888]]],
  [() => new RandomState(5).standard_cauchy(3), ['float64', [-1.33353668912, -9.64239221127, 0.06926454944]]],
  [() => new RandomState(5).triangular(0, 1, 3, 3), ['float64', [0.81607567864, 2.1193149468, 0.78750077207]]],
  [() => new RandomState(5).vonmises(1, 4, 3), ['float64', [0.81906644345, 1.68597058209, 0.7501898478]]],
  [() => new RandomState(5).wald(3, 2, 3), ['float64', [1.75872547222, 4.48671650307, 0.27854834053]]],
  [() => new RandomState(5).weibull(2, 3), ['float64', [0.50101893909, 1.43033907828, 0.48122548287]]],
  [() => new RandomState(5).hypergeometric(7, 9, 5, 3), ['int64', [2, 2, 2]]],
  [() => new RandomState(5).hypergeometric(200, 100, 250, 3), ['int64', [170, 167, 168]]],
  [() => new RandomState(5).logseries(0.9, 3), ['int64', [11, 13, 3]]],
  [() => new RandomState(5).negative_binomial(5, 0.3, 3), ['int64', [19, 8, 7]]],
  [() => new RandomState(5).zipf(2, 3), ['int64', [1, 1, 1]]],
]);

describe('large draws', () => {
  withSettings({ backend: 'wasm' });
  it.each(['random', 'standard_normal', 'standard_exponential', 'standard_cauchy'] as const)(
    'of %s give the numbers and the state of many small ones',
    (name) => {
      const [whole, parts] = [rng(3), rng(3)];
      // A draw of 32 bits leaves half a word behind, which must outlive the large draw.
      for (const each of [whole, parts]) each.integers(0, 10);
      const small = np.concatenate([9000, 9000, 1].map((size) => parts[name](size)));
      expect(np.array_equal(whole[name](18001), small)).toBe(true);
      expect(whole.bit_generator.state).toEqual(parts.bit_generator.state);
    },
  );
});

it('set_state restores the stream with its spare normal number', () => {
  const [source, copy] = [new RandomState(3), new RandomState(4)];
  source.randn(3);
  copy.set_state(source.get_state());
  expect(copy.randn(700).tolist()).toEqual(source.randn(700).tolist());
});
