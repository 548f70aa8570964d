// Pipelines as analysts write them. Inputs are [dtype, shape, low, high] of uniform values; `numpy` is the job in
// Python, with the result on its last line; `js` is the same in numfuse.
const M = 2 ** 20;
const f8 = (shape, low = 0, high = 1) => ['f8', shape, low, high];
const f4 = (shape, low = 0, high = 1) => ['f4', shape, low, high];
const u1 = (shape) => ['u1', shape, 0, 256];

export const images = {
  grayscale: {
    inputs: { img: u1([1080, 1920, 3]) },
    numpy: '(img * np.array([0.299, 0.587, 0.114], "f4")).sum(-1)',
    js: (np, img) => img.mul(np.array([0.299, 0.587, 0.114], 'f4')).sum(-1),
    tolerance: 1e-5,
  },
  blend: {
    inputs: { a: u1([1080, 1920, 3]), b: u1([1080, 1920, 3]) },
    numpy: '((a.astype("u2")*77 + b.astype("u2")*179) >> 8).astype("u1")',
    js: (_np, a, b) => a.astype('u2').mul(77).add(b.astype('u2').mul(179)).shr(8).astype('u1'),
  },
  normalise: {
    inputs: { img: u1([720, 1280, 3]), mean: f4([3], 0.4, 0.5), std: f4([3], 0.2, 0.3) },
    numpy: 'np.ascontiguousarray(((img.astype("f4")/255 - mean)/std).transpose(2, 0, 1))',
    js: (np, img, mean, std) => np.ascontiguousarray(img.astype('f4').div(255).sub(mean).div(std).transpose(2, 0, 1)),
  },
  edges: {
    inputs: { g: f4([1080, 1920]) },
    numpy: 'np.hypot(g[1:-1, 2:] - g[1:-1, :-2], g[2:, 1:-1] - g[:-2, 1:-1]) > 0.5',
    js: (np, g) => np.hypot(g.at('1:-1, 2:').sub(g.at('1:-1, :-2')), g.at('2:, 1:-1').sub(g.at(':-2, 1:-1'))).gt(0.5),
  },
  max_pool: {
    inputs: { x: ['i2', [16, 512, 512], -3000, 3000] },
    numpy: 'x.reshape(16, 256, 2, 256, 2).max((2, 4))',
    js: (_np, x) => x.reshape(16, 256, 2, 256, 2).max([2, 4]),
  },
  palette: {
    inputs: { img: u1([2048, 2048]), table: f4([256]) },
    numpy: 'table[img]*2 - 1',
    js: (_np, img, table) => table.at(img).mul(2).sub(1),
  },
};

export const series = {
  moving_average: {
    inputs: { x: f8([M]) },
    numpy: 'c = x.cumsum()\n(c[50:] - c[:-50])/50',
    js: (_np, x) => {
      const c = x.cumsum();
      return c.at('50:').sub(c.at(':-50')).div(50);
    },
  },
  window_range: {
    inputs: { x: f8([M]) },
    numpy: 'w = x.reshape(-1, 16)\n(w.max(1) - w.min(1))/w.mean(1)',
    js: (_np, x) => {
      const w = x.reshape(-1, 16);
      return w.max(1).sub(w.min(1)).div(w.mean(1));
    },
  },
  drawdown: {
    inputs: { p: f8([2520, 500], 50, 150) },
    numpy: '(1 - p/np.maximum.accumulate(p)).max(0)',
    js: (np, p) => np.subtract(1, p.div(np.maximum.accumulate(p))).max(0),
  },
  volatility: {
    inputs: { p: f8([2520, 500], 50, 150) },
    numpy: 'np.diff(np.log(p), axis=0).std(0)*252**0.5',
    js: (np, p) =>
      np
        .diff(np.log(p), 1, 0)
        .std(0)
        .mul(252 ** 0.5),
  },
  outliers: {
    inputs: { x: f8([2 * M]) },
    numpy: 'np.flatnonzero(np.abs(x - x.mean()) > 1.7*x.std())',
    js: (np, x) => np.flatnonzero(np.abs(x.sub(x.mean())).gt(x.std().mul(1.7))),
  },
  time_of_day: {
    inputs: { t: ['i4', [2 * M], 0, 2e9] },
    numpy: '((t // 3600 % 24 >= 9) & (t // 86400 % 7 < 5)).sum()',
    js: (_np, t) => t.floordiv(3600).mod(24).ge(9).and(t.floordiv(86400).mod(7).lt(5)).sum(),
  },
};

export const models = {
  heat_3d: {
    inputs: { u: f8([128, 128, 128]) },
    numpy: `c = u[1:-1, 1:-1, 1:-1]
c + 0.1*(u[2:, 1:-1, 1:-1] + u[:-2, 1:-1, 1:-1] + u[1:-1, 2:, 1:-1] + u[1:-1, :-2, 1:-1] + u[1:-1, 1:-1, 2:] + u[1:-1, 1:-1, :-2] - 6*c)`,
    js: (_np, u) => {
      const c = u.at('1:-1, 1:-1, 1:-1');
      const sides = [0, 1, 2].flatMap((axis) =>
        ['2:', ':-2'].map((shift) => u.at(...['1:-1', '1:-1', '1:-1'].with(axis, shift))),
      );
      return c.add(
        sides
          .reduce((a, b) => a.add(b))
          .sub(c.mul(6))
          .mul(0.1),
      );
    },
  },
  k_means: {
    inputs: { x: f8([50000, 8]), c: f8([16, 8]) },
    numpy: `near = ((x[:, None] - c)**2).sum(-1).argmin(1)
member = near[:, None] == np.arange(16)
(member[:, :, None]*x[:, None]).sum(0)/np.maximum(member.sum(0), 1)[:, None]`,
    js: (np, x, c) => {
      const near = x.at(':, None').sub(c).pow(2).sum(-1).argmin(1);
      const member = near.at(':, None').eq(np.arange(16));
      return member
        .at(':, :, None')
        .mul(x.at(':, None'))
        .sum(0)
        .div(np.maximum(member.sum(0), 1).at(':, None'));
    },
  },
  n_body: {
    inputs: { p: f8([1000, 3]), m: f8([1000]) },
    numpy: 'd = p - p[:, None]\nr2 = (d**2).sum(-1) + 0.01\n(d*(m/(r2*np.sqrt(r2)))[..., None]).sum(1)',
    js: (np, p, m) => {
      const d = p.sub(p.at(':, None'));
      const r2 = d.pow(2).sum(-1).add(0.01);
      return d.mul(m.div(r2.mul(np.sqrt(r2))).at('..., None')).sum(1);
    },
  },
  layer_norm: {
    inputs: { x: f4([4096, 768], -2, 2), g: f4([768]) },
    numpy:
      'y = (x - x.mean(1, keepdims=True))/np.sqrt(x.var(1, keepdims=True) + 1e-5)*g\n0.5*y*(1 + np.tanh(0.79788*(y + 0.044715*y*y*y)))',
    js: (np, x, g) => {
      const y = x
        .sub(x.mean(1, { keepdims: true }))
        .div(np.sqrt(x.var(1, { keepdims: true }).add(1e-5)))
        .mul(g);
      return y.mul(0.5).mul(np.tanh(y.add(y.mul(0.044715).mul(y).mul(y)).mul(0.79788)).add(1));
    },
  },
  density: {
    inputs: { x: f8([20000], -3, 3), at: f8([256], -3, 3) },
    numpy: 'np.exp(-0.5*((at[:, None] - x)/0.1)**2).mean(1)',
    js: (np, x, at) => np.exp(at.at(':, None').sub(x).div(0.1).pow(2).mul(-0.5)).mean(1),
  },
  log_loss: {
    inputs: { x: f8([100000, 20], -1, 1), w: f8([20], -1, 1), y: ['u1', [100000], 0, 2] },
    numpy: 'z = (x*w).sum(1)\n(np.logaddexp(0, z) - y*z).mean()',
    js: (np, x, w, y) => {
      const z = x.mul(w).sum(1);
      return np.logaddexp(0, z).sub(y.mul(z)).mean();
    },
  },
  life: {
    inputs: { b: ['u1', [2048, 2048], 0, 2] },
    numpy: `n = b[:-2, :-2] + b[:-2, 1:-1] + b[:-2, 2:] + b[1:-1, :-2] + b[1:-1, 2:] + b[2:, :-2] + b[2:, 1:-1] + b[2:, 2:]
(n == 3) | ((n == 2) & (b[1:-1, 1:-1] == 1))`,
    js: (_np, b) => {
      const shifts = [':-2', '1:-1', '2:'];
      const [centre, ...ring] = [4, 0, 1, 2, 3, 5, 6, 7, 8].map((k) => b.at(shifts[Math.floor(k / 3)], shifts[k % 3]));
      const n = ring.reduce((x, y) => x.add(y));
      return n.eq(3).or(n.eq(2).and(centre.eq(1)));
    },
  },
};

export const layouts = {
  symmetrise: { inputs: { a: f8([1500, 1500]) }, numpy: '(a + a.T)/2', js: (_np, a) => a.add(a.T).div(2) },
  transposed: {
    inputs: { a: f8([1500, 1500]), b: f8([1500, 1500]) },
    numpy: 'a.T*b.T + 1',
    js: (_np, a, b) => a.T.mul(b.T).add(1),
  },
  columns: {
    inputs: { t: f8([M / 2, 7]) },
    numpy: 't[:, 0]*t[:, 3] - t[::-1, 5]',
    js: (_np, t) => t.at(':, 0').mul(t.at(':, 3')).sub(t.at('::-1, 5')),
  },
  row_filter: { inputs: { t: f8([M / 4, 10]) }, numpy: 't[t[:, 0] > 0.5]', js: (_np, t) => t.at(t.at(':, 0').gt(0.5)) },
  middle_axis: {
    inputs: { x: f4([64, 300, 128]) },
    numpy: 'x - x.mean(1, keepdims=True)',
    js: (_np, x) => x.sub(x.mean(1, { keepdims: true })),
  },
};

const ofSize = (n) => ({
  inputs: { a: f8([n]), b: f8([n]) },
  numpy: 'np.where(a > b, a*b + 1, np.sqrt(a))',
  js: (np, a, b) => np.where(a.gt(b), a.mul(b).add(1), np.sqrt(a)),
});

export const sizes = Object.fromEntries([2, 3, 4, 5, 6, 7].map((digits) => [`size_1e${digits}`, ofSize(10 ** digits)]));
