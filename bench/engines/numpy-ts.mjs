// numpy-ts as its docs say to use it in a tight loop: every array is disposed of, temporaries too.
import * as np from 'numpy-ts';

np.configureWasm({ maxMemory: 1024 * 2 ** 20 });

const DTYPES = { f8: 'float64', f4: 'float32' };
const choice = (t, a, b) => np.where(t(a.greater(b)), t(t(a.multiply(b)).add(1)), t(np.sqrt(a)));

/** `t` marks a temporary. */
const JOBS = {
  size_1e2: choice,
  size_1e6: choice,
  symmetrise: (t, a) => t(a.add(a.T)).divide(2),
  window_range(t, x) {
    const w = x.reshape(-1, 16);
    return t(t(w.max(1)).subtract(t(w.min(1)))).divide(t(w.mean(1)));
  },
  density: (t, x, at) =>
    t(np.exp(t(t(np.square(t(t(at.reshape(-1, 1).subtract(x)).divide(0.1)))).multiply(-0.5)))).mean(1),
  layer_norm(t, x, g) {
    const scale = t(np.sqrt(t(t(x.var(1, 0, true)).add(1e-5))));
    const y = t(t(t(x.subtract(t(x.mean(1, true)))).divide(scale)).multiply(g));
    const cubic = t(t(t(y.multiply(0.044715)).multiply(y)).multiply(y));
    return t(y.multiply(0.5)).multiply(t(t(np.tanh(t(t(y.add(cubic)).multiply(0.79788)))).add(1)));
  },
};

export function numpyTs({ name }, inputs) {
  if (!JOBS[name]) return undefined;
  const owners = inputs.map(({ data, dtype }) => np.array(Array.from(data), DTYPES[dtype]));
  const arrays = owners.map((a, at) => a.reshape(...inputs[at].shape));
  function run(use) {
    const made = [];
    const t = (a) => made[made.push(a) - 1];
    const used = use(t(JOBS[name](t, ...arrays)));
    for (const a of made) a.dispose();
    return used;
  }
  return {
    answer: run((result) => result.tolist().flat()),
    call: () => run(() => 0),
    close: () => owners.map((a) => a.dispose()),
  };
}
