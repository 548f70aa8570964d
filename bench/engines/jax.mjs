// jax-js as its README says to use it: under jit, on the WASM device, with `.ref` for each further use of an array.
import { defaultDevice, init, jit, numpy as np } from '@jax-js/jax';

await init('wasm');
defaultDevice('wasm');

const DTYPES = { f8: np.float64, f4: np.float32 };
const choice = (a, b) => np.where(a.ref.greater(b.ref), a.ref.mul(b).add(1), np.sqrt(a));

const JOBS = {
  size_1e2: choice,
  size_1e6: choice,
  symmetrise: (a) => a.ref.add(a.transpose()).div(2),
  window_range(x) {
    const w = x.reshape([-1, 16]);
    return w.ref.max(1).sub(w.ref.min(1)).div(w.mean(1));
  },
  density: (x, at) =>
    np
      .exp(
        np
          .square(
            at
              .reshape([-1, 1])
              .sub(x)
              .div(np.array(new Float64Array([0.1]))),
          )
          .mul(-0.5),
      )
      .mean(1),
  layer_norm(x, g) {
    const centred = x.ref.sub(x.mean(1, { keepdims: true }));
    const y = centred.ref.div(np.sqrt(np.square(centred).mean(1, { keepdims: true }).add(1e-5))).mul(g);
    return y.ref.mul(0.5).mul(np.tanh(y.ref.add(y.ref.mul(0.044715).mul(y.ref).mul(y)).mul(0.79788)).add(1));
  },
};

export async function jax({ name }, inputs) {
  if (!JOBS[name]) return undefined;
  const arrays = inputs.map(({ data, shape, dtype }) => np.array(data, { shape, dtype: DTYPES[dtype] }));
  const job = jit(JOBS[name]);
  const run = () => job(...arrays.map((a) => a.ref));
  return {
    answer: await run().data(),
    call: async () => (await run().blockUntilReady()).dispose(),
    close: () => arrays.map((a) => a.dispose()),
  };
}
