import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { after, approximates, expectRefusal, gives, grid, onEachBackend, SEEDED } from '../../support/expect.js';

const { default_rng: rng, RandomState: old, PCG64, SeedSequence } = np.random;

onEachBackend("NumPy's streams", () => {
  gives([
    [() => rng(42).random(3), ['float64', [0.7739560485559633, 0.4388784397520523, 0.8585979199113825]]],
    [
      () => rng(42).random(3, { dtype: 'f4' }),
      ['float32', [0.08925092220306396, 0.7739560008049011, 0.6545714735984802]],
    ],
    [() => rng([1, 2, 3]).random(), ['float64', 0.6704722626516632]],
    [() => rng(2n ** 200n).random(), ['float64', 0.7453693092405507]],
    [
      () => rng(1).uniform([0, 10], [[11], [20]]),
      [
        'float64',
        [
          [5.630037871702823, 10.950463696325935],
          [2.8831922543926747, 19.48649447137244],
        ],
      ],
    ],
    [() => rng(1).integers(-5, 5, 6), ['int64', [-1, 0, 2, 4, -5, -4]]],
    [() => rng(1).integers(0, 2 ** 40, 2), ['int64', [562753827705, 1045045885889]]],
    [
      () => rng(1).integers([0, 100], [[200], [2 ** 40]]),
      [
        'int64',
        [
          [94, 151],
          [1045045885889, 158505170526],
        ],
      ],
    ],
    [() => rng(1).integers(-128, 127, 5, 'i1', true), ['int8', [127, 100, -94, -7, 115]]],
    [() => rng(1).integers(0, 1000, 3, 'u2'), ['uint16', [894, 473, 741]]],
    [() => rng(1).integers(0, 2, 5, 'bool'), ['bool', [true, true, true, true, true]]],
    [() => rng(1).permutation(6), ['int64', [4, 0, 2, 1, 5, 3]]],
    [
      () => rng(1).permutation(grid(2, 3), 1),
      [
        'int64',
        [
          [0, 1, 2],
          [3, 4, 5],
        ],
      ],
    ],
    [
      () => rng(1).permuted(grid(3, 3), { axis: 0 }),
      [
        'int64',
        [
          [0, 7, 5],
          [3, 1, 2],
          [6, 4, 8],
        ],
      ],
    ],
    [
      () => rng(1).permuted(grid(2, 3).T),
      [
        'int64',
        [
          [4, 1],
          [0, 5],
          [2, 3],
        ],
      ],
    ],
    [
      () => after(grid(4, 2), (a) => rng(1).shuffle(a)),
      [
        'int64',
        [
          [0, 1],
          [2, 3],
          [4, 5],
          [6, 7],
        ],
      ],
    ],
    [
      () => rng(1).choice(grid(2, 3), 4, { axis: 1 }),
      [
        'int64',
        [
          [1, 1, 2, 2],
          [4, 4, 5, 5],
        ],
      ],
    ],
    [() => rng(1).choice(3, 6, { p: [0.3, 0, 0.7] }), ['int64', [2, 2, 0, 2, 2, 2]]],
    [() => rng(1).choice(100, 4, false), ['int64', [74, 50, 95, 45]]],
    [() => rng(1).choice(20000, 500, false).sum(), ['int64', 5096808]],
    [() => rng(1).choice(4, 3, false, [0.1, 0.7, 0.1, 0.1]), ['int64', [1, 3, 2]]],
    [() => np.asarray(rng(1).bytes(5)), ['uint8', [255, 228, 34, 121, 243]]],
    [() => rng(1).poisson([0, 3, 500]), ['int64', [0, 4, 495]]],
    [
      () => rng(1).multinomial([10, 20], [0.2, 0.3, 0.5]),
      [
        'int64',
        [
          [2, 5, 3],
          [2, 10, 8],
        ],
      ],
    ],
    [() => rng(1).spawn(2)[1].spawn(1)[0].random(), ['float64', 0.08663550109667073]],
    [() => SeedSequence(5).generate_state(2), ['uint32', [16823399, 2940995229]]],
    [() => old(0).rand(3), ['float64', [0.5488135039273248, 0.7151893663724195, 0.6027633760716439]]],
    [() => old([1, 2]).randint(0, 10, 5), ['int64', [7, 8, 3, 0, 3]]],
    [() => old(0).randint(0, 2 ** 40, 2), ['int64', [741280623151, 506137267392]]],
    [() => old(0).choice(10, 3, false), ['int64', [2, 8, 4]]],
    [() => old(0).permutation(6), ['int64', [5, 2, 1, 3, 0, 4]]],
  ]);
  approximates([
    [() => rng(42).normal(1, 2, 3), [1.6094341595088628, -1.079968212480991, 2.5009023916129145]],
    [() => rng(42).exponential(2, 3), [4.808417207931989, 4.672379311648907, 4.76952199974851]],
    [() => rng(42).gamma([0.5, 1, 4], 2), [1.6090002922630262, 4.76952199974851, 11.557384805426059]],
    [() => rng(42).dirichlet([1, 2, 3]), [0.3174762876184857, 0.08613712680247759, 0.5963865855790367]],
    [() => old(0).randn(3), [1.764052345967664, 0.4001572083672233, 0.9787379841057392]],
  ]);
});

it('keeps the spare half of a draw across calls', () => {
  const g = rng(3);
  expect([g.integers(100), g.random(), g.integers(100)].map((each) => each.item())).toEqual([
    81, 0.2368105065960997, 8,
  ]);
});

it('gives raw bits, with and without new', () => {
  for (const bits of [PCG64(1), new PCG64(1)])
    expect(bits.random_raw().item({ bigint: true })).toBe(9441442522235856127n);
  expect(rng(1).bit_generator).toBeInstanceOf(PCG64);
});

it('advances as far as drawing does, and back', () => {
  fc.assert(
    fc.property(fc.bigInt(0n, 2n ** 130n), fc.nat(300), (seed, count) => {
      const bits = PCG64(seed);
      bits.random_raw(count);
      expect(PCG64(seed).advance(count).state).toEqual(bits.state);
      expect(bits.advance(-count).state).toEqual(PCG64(seed).state);
    }),
    SEEDED,
  );
});

it('repeats from a saved state', () => {
  const [g, other] = [rng(), rng()];
  expect(g.bit_generator.state).not.toEqual(other.bit_generator.state);
  g.integers(9);
  other.bit_generator.state = g.bit_generator.state;
  expect(other.integers(0, 99, 5).tolist()).toEqual(g.integers(0, 99, 5).tolist());
});

it('seeds the global generator', () => {
  np.random.seed(0);
  expect(np.random.rand(3).tolist()).toEqual(old(0).rand(3).tolist());
});

it('shuffles a list as it does an array', () => {
  const list = ['a', 'b', 'c', 'd'];
  rng(1).shuffle(list);
  expect(list).toEqual(['a', 'b', 'c', 'd']);
});

it('fills out in memory order', () => {
  const out = np.zeros([3, 2]).T;
  expect(rng(1).random({ out })).toBe(out);
  expect(out.T.tolist()).toEqual(rng(1).random([3, 2]).tolist());
});

it('draws afresh at each call of a compiled function', () => {
  const g = rng(1);
  const noisy = np.compile((x: np.NDArray) => x.add(g.random(2)));
  expect([0, 1, 2].map(() => noisy(np.zeros(2)).tolist())).toEqual(rng(1).random([3, 2]).tolist());
});

it.each<[np.ErrorName, (g: np.random.Generator) => unknown]>([
  ['ValueError', (g) => g.normal(0, [1, -1])],
  ['ValueError', (g) => g.normal([0, 1], 1, 3)],
  ['ValueError', (g) => g.uniform(3, 1)],
  ['OverflowError', (g) => g.uniform(0, Infinity)],
  ['ValueError', (g) => g.integers([0, 5], 5)],
  ['ValueError', (g) => g.integers(0, 257, 1, 'u1')],
  ['TypeError', (g) => g.integers(0, 2, 1, 'f8')],
  ['ValueError', (g) => g.poisson(NaN)],
  ['ValueError', (g) => g.binomial(2.5, 0.5)],
  ['TypeError', (g) => g.beta(1)],
  ['ValueError', (g) => g.multinomial(3, [0.8, 0.8, 0])],
  ['ValueError', (g) => g.choice(3, 4, false)],
  ['ValueError', (g) => g.choice(2, 1, { p: [0.5, 0.1] })],
  ['ValueError', (g) => g.shuffle(np.broadcast_to(1, [3]))],
  ['TypeError', (g) => g.random({ out: np.zeros(2, 'f4') })],
  ['TypeError', (g) => g.permuted([1, 2], { out: np.zeros(2, 'i4') })],
  ['MemoryError', (g) => g.random(2 ** 45)],
  [
    'ValueError',
    (g) => Object.assign(g.bit_generator, { state: { ...PCG64(2).state, state: { state: 0n, inc: 0n } } }),
  ],
  ['ValueError', () => rng(-1)],
  ['TypeError', () => rng(0.5)],
  ['ValueError', () => old(2 ** 32)],
])('refuses with a %s, and draws nothing: %s', (name, run) => {
  const g = rng(1);
  expectRefusal(() => run(g), name);
  expect(g.bit_generator.state).toEqual(PCG64(1).state);
});
