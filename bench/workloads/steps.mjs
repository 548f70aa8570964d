// Programs of many small steps, or of lengths that keep changing. Same format as pipelines.mjs.
const f8 = (shape, low = 0, high = 1) => ['f8', shape, low, high];
const range = (length) => Array.from({ length }, (_, at) => at);

export const steps = {
  expanding_z: {
    inputs: { x: f8([3000]) },
    numpy: 'np.array([(x[n] - x[:n].mean())/x[:n].std() for n in range(20, 2020)])',
    js: (np, x) =>
      np.array(
        range(2000).map((i) => {
          const past = x.at(np.slice(20 + i));
          return x
            .at(20 + i)
            .sub(past.mean())
            .div(past.std())
            .item();
        }),
      ),
  },
  substitution: {
    inputs: { l: f8([600, 600], 0, 0.001), b: f8([600]) },
    numpy: 'x = b.copy()\nfor i in range(600): x[i] -= l[i, :i]@x[:i]\nx',
    js: (np, l, b) => {
      const x = b.copy();
      for (let i = 0; i < 600; i++)
        x.set(
          i,
          x.item(i) -
            l
              .at(i, np.slice(i))
              .dot(x.at(np.slice(i)))
              .item(),
        );
      return x;
    },
  },
  diffusion: {
    inputs: { start: f8([64, 64]) },
    numpy:
      'u = start.copy()\nfor _ in range(300): u[1:-1, 1:-1] = 0.25*(u[:-2, 1:-1] + u[2:, 1:-1] + u[1:-1, :-2] + u[1:-1, 2:])\nu',
    js: (_, start) => {
      const u = start.copy();
      for (let i = 0; i < 300; i++)
        u.set(
          '1:-1, 1:-1',
          u.at(':-2, 1:-1').add(u.at('2:, 1:-1')).add(u.at('1:-1, :-2')).add(u.at('1:-1, 2:')).mul(0.25),
        );
      return u;
    },
  },
  smoothing: {
    inputs: { x: f8([200, 1000]) },
    numpy: 's = x.copy()\nfor t in range(1, 1000): s[:, t] = 0.9*s[:, t - 1] + 0.1*x[:, t]\ns',
    js: (_, x) => {
      const s = x.copy();
      for (let t = 1; t < 1000; t++)
        s.set(
          ':',
          t,
          s
            .at(':', t - 1)
            .mul(0.9)
            .add(x.at(':', t).mul(0.1)),
        );
      return s;
    },
  },
  viterbi: {
    inputs: { moves: f8([12, 12]), seen: f8([800, 12]) },
    numpy: 'best = seen[0]\nfor row in seen: best = (best[:, None] + moves).max(0) + row\nbest',
    js: (_, moves, seen) => {
      let best = seen.at(0);
      for (const row of seen) best = best.at(':, None').add(moves).max(0).add(row);
      return best;
    },
  },
  neighbours: {
    inputs: { p: f8([1500, 3]) },
    numpy: 'np.array([((p[:i] - p[i])**2).sum(1).argmin() for i in range(1, 1500)])',
    js: (np, p) =>
      np.array(
        range(1499).map((i) =>
          p
            .at(np.slice(i + 1))
            .sub(p.at(i + 1))
            .pow(2)
            .sum(1)
            .argmin()
            .item(),
        ),
      ),
  },
  trimmed_windows: {
    inputs: { x: f8([2000]) },
    numpy: 'np.array([np.percentile(x[i:i + 30 + i % 50], 90) - np.median(x[i:i + 40]) for i in range(300)])',
    js: (np, x) =>
      np.stack(
        range(300).map((i) =>
          np.percentile(x.at(np.slice(i, i + 30 + (i % 50))), 90).sub(np.median(x.at(np.slice(i, i + 40)))),
        ),
      ),
  },
  oscillators: {
    inputs: { w: f8([32]) },
    numpy: 'turn = np.exp(1j*w); z = turn.copy()\nfor _ in range(1000): z = z*turn + 0.001\nnp.abs(z)',
    js: (np, w) => {
      const turn = np.exp(w.mul({ re: 0, im: 1 }));
      let z = turn.copy();
      for (let i = 0; i < 1000; i++) z = z.mul(turn).add(0.001);
      return np.abs(z);
    },
  },
};
