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
  runge_kutta: {
    inputs: { start: f8([40], -1, 1) },
    numpy:
      'f = lambda x: (np.roll(x, -1) - np.roll(x, 2))*np.roll(x, 1) - x + 2\nx = start\nfor _ in range(150):\n' +
      '  a = f(x); b = f(x + 0.005*a); c = f(x + 0.005*b); d = f(x + 0.01*c)\n  x = x + (a + 2*b + 2*c + d)*(0.01/6)\nx',
    js: (np, start) => {
      const f = (x) => np.roll(x, -1).sub(np.roll(x, 2)).mul(np.roll(x, 1)).sub(x).add(2);
      let x = start;
      for (let step = 0; step < 150; step++) {
        const a = f(x);
        const b = f(x.add(a.mul(0.005)));
        const c = f(x.add(b.mul(0.005)));
        const d = f(x.add(c.mul(0.01)));
        x = x.add(
          a
            .add(b.mul(2))
            .add(c.mul(2))
            .add(d)
            .mul(0.01 / 6),
        );
      }
      return x;
    },
  },
  metropolis: {
    inputs: { x: f8([200, 5], -1, 1), y: f8([200]) },
    numpy:
      'rng = np.random.default_rng(5); w = np.zeros(5); cost = ((x@w - y)**2).sum()\nfor _ in range(1000):\n' +
      '  v = w + 0.05*rng.standard_normal(5); c = ((x@v - y)**2).sum()\n  if np.log(rng.random()) < cost - c: w = v; cost = c\nw',
    js: (np, x, y) => {
      const rng = np.random.default_rng(5);
      const costOf = (w) => x.matmul(w).sub(y).pow(2).sum().item();
      let w = np.zeros(5);
      for (let step = 0, cost = costOf(w); step < 1000; step++) {
        const proposal = w.add(rng.standard_normal(5).mul(0.05));
        const other = costOf(proposal);
        if (Math.log(rng.random()) < cost - other) [w, cost] = [proposal, other];
      }
      return w;
    },
  },
  adam: {
    inputs: { x: f8([300, 12], -1, 1), y: f8([300]) },
    numpy:
      'w = np.zeros(12); m = np.zeros(12); v = np.zeros(12)\nfor t in range(1, 501):\n  g = (1/(1 + np.exp(-(x@w))) - y)@x/300\n' +
      '  m = 0.9*m + 0.1*g; v = 0.999*v + 0.001*g*g\n  w = w - 0.001*(m/(1 - 0.9**t))/(np.sqrt(v/(1 - 0.999**t)) + 1e-3)\nw',
    js: (np, x, y) => {
      let [w, m, v] = [np.zeros(12), np.zeros(12), np.zeros(12)];
      for (let t = 1; t <= 500; t++) {
        const g = np.exp(x.matmul(w).neg()).add(1).rdiv(1).sub(y).matmul(x).div(300);
        m = m.mul(0.9).add(g.mul(0.1));
        v = v.mul(0.999).add(g.mul(0.001).mul(g));
        w = w.sub(
          m
            .div(1 - 0.9 ** t)
            .mul(0.001)
            .div(np.sqrt(v.div(1 - 0.999 ** t)).add(1e-3)),
        );
      }
      return w;
    },
  },
};
