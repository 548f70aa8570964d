// Loops fused by hand, as a JavaScript programmer would write them: one thread, and the output allocated once.
function choice(out, a, b) {
  for (let i = 0; i < a.length; i++) out[i] = a[i] > b[i] ? a[i] * b[i] + 1 : Math.sqrt(a[i]);
}

const LOOPS = {
  size_1e2: [100, choice],
  size_1e6: [1e6, choice],
  symmetrise: [
    1500 * 1500,
    (out, a) => {
      for (let i = 0; i < 1500; i++)
        for (let j = 0; j < 1500; j++) out[i * 1500 + j] = (a[i * 1500 + j] + a[j * 1500 + i]) / 2;
    },
  ],
  window_range: [
    2 ** 16,
    (out, x) => {
      for (let i = 0; i < out.length; i++) {
        let [low, high, total] = [Infinity, -Infinity, 0];
        for (let j = 16 * i; j < 16 * i + 16; j++) {
          low = Math.min(low, x[j]);
          high = Math.max(high, x[j]);
          total += x[j];
        }
        out[i] = (high - low) / (total / 16);
      }
    },
  ],
  density: [
    256,
    (out, x, at) => {
      for (let i = 0; i < at.length; i++) {
        let total = 0;
        for (let j = 0; j < x.length; j++) total += Math.exp(-0.5 * ((at[i] - x[j]) / 0.1) ** 2);
        out[i] = total / x.length;
      }
    },
  ],
  layer_norm: [
    4096 * 768,
    (out, x, g) => {
      for (let row = 0; row < x.length; row += 768) {
        let [mean, spread] = [0, 0];
        for (let j = 0; j < 768; j++) mean += x[row + j];
        mean /= 768;
        for (let j = 0; j < 768; j++) spread += (x[row + j] - mean) ** 2;
        const scale = Math.sqrt(spread / 768 + 1e-5);
        for (let j = 0; j < 768; j++) {
          const y = ((x[row + j] - mean) / scale) * g[j];
          out[row + j] = 0.5 * y * (1 + Math.tanh(0.79788 * (y + 0.044715 * y * y * y)));
        }
      }
    },
  ],
};

export function loops({ name }, inputs) {
  if (!LOOPS[name]) return undefined;
  const [length, loop] = LOOPS[name];
  const answer = new inputs[0].data.constructor(length);
  const call = () => loop(answer, ...inputs.map(({ data }) => data));
  call();
  return { answer, call };
}
