import { measure } from 'mitata';

/** The mean seconds of one call, after a warm-up. A mean, so that garbage collection counts. */
export async function secondsOf(call, budget) {
  const options = { gc: false, min_samples: 3, min_cpu_time: budget * 1e9 };
  await measure(call, options);
  return (await measure(call, options)).avg / 1e9;
}

/** Bytes read plus bytes written per second, when one thread copies an array that no cache holds. */
export async function copyBandwidth() {
  const [source, target] = [new Float64Array(1 << 24).fill(1), new Float64Array(1 << 24).fill(2)];
  return (2 * source.byteLength) / (await secondsOf(() => target.set(source), 0.3));
}
