// Marsaglia and Tsang's ziggurat (2000) with 256 layers. One draw of 64 bits picks a layer and a point in it.
import type { Source } from './source.js';

const LAYERS = 256;

/** Layers of equal area under a falling density. Layer 0 is the base, with the tail, and layer 1 is the top. */
class Ziggurat {
  readonly widths = new Float64Array(LAYERS);
  /** Below this, a point of the layer is under the curve whatever its height. */
  readonly cores = new Float64Array(LAYERS);
  readonly #heights = new Float64Array(LAYERS);

  constructor(
    tail: number,
    area: number,
    private readonly density: (x: number) => number,
    inverse: (y: number) => number,
  ) {
    for (let layer = LAYERS - 1, x = tail; layer > 0; layer--) {
      this.widths[layer] = x;
      this.#heights[layer] = density(x);
      x = layer > 1 ? inverse(area / x + density(x)) : 0;
      this.cores[layer] = x;
    }
    this.widths[0] = area / density(tail);
    this.cores[0] = tail;
    this.#heights[0] = 1;
  }

  /** Whether a point at `x`, a `fraction` of the way up its layer, is under the curve. */
  covers(layer: number, x: number, fraction: number): boolean {
    const bottom = this.#heights[layer];
    return bottom + fraction * (this.#heights[layer - 1] - bottom) < this.density(x);
  }
}

const NORMAL_TAIL = 3.654152885361009;
const NORMAL = new Ziggurat(
  NORMAL_TAIL,
  0.004928673233974658,
  (x) => Math.exp(-0.5 * x * x),
  (y) => Math.sqrt(-2 * Math.log(y)),
);
const EXPONENTIAL_TAIL = 7.69711747013105;
const EXPONENTIAL = new Ziggurat(
  EXPONENTIAL_TAIL,
  (EXPONENTIAL_TAIL + 1) * Math.exp(-EXPONENTIAL_TAIL),
  (x) => Math.exp(-x),
  (y) => -Math.log(y),
);

/** A standard exponential number, by inversion. */
export const invertedExponential = (source: Source): number => -Math.log1p(-source.uniform());

function normalTail(source: Source): number {
  for (;;) {
    const excess = invertedExponential(source) / NORMAL_TAIL;
    if (2 * invertedExponential(source) > excess * excess) return NORMAL_TAIL + excess;
  }
}

/** Turns `words` from `used` on into `target` from `start` on, until one misses its layer's core. Says how many it did. */
export function coreNormals(words: Uint32Array, used: number, target: Float64Array, start: number): number {
  const { widths, cores } = NORMAL;
  const count = Math.min((words.length - used) >> 1, target.length - start);
  for (let done = 0; done < count; done++) {
    const low = words[used + 2 * done] | 0;
    const x = ((words[used + 2 * done + 1] & 0x1fffffff) * 2 ** 23 + (low >>> 9)) * 2 ** -52 * widths[low & 0xff];
    if (!(x < cores[low & 0xff])) return done;
    target[start + done] = (1 - ((low >>> 7) & 2)) * x;
  }
  return count;
}

/** A standard normal number. */
export function zigguratNormal(source: Source): number {
  for (;;) {
    source.next64();
    const low = source.halves[0];
    const layer = low & 0xff;
    const x = ((source.halves[1] & 0x1fffffff) * 2 ** 23 + (low >>> 9)) * 2 ** -52 * NORMAL.widths[layer];
    const sign = 1 - ((low >>> 7) & 2);
    if (x < NORMAL.cores[layer]) return sign * x;
    if (layer === 0) return low & 0x20000 ? -normalTail(source) : normalTail(source);
    if (NORMAL.covers(layer, x, source.uniform())) return sign * x;
  }
}

/** A standard exponential number. */
export function zigguratExponential(source: Source): number {
  for (;;) {
    const fraction = source.uniform();
    const layer = (source.halves[0] >>> 3) & 0xff;
    const x = fraction * EXPONENTIAL.widths[layer];
    if (x < EXPONENTIAL.cores[layer]) return x;
    if (layer === 0) return EXPONENTIAL_TAIL + invertedExponential(source);
    if (EXPONENTIAL.covers(layer, x, source.uniform())) return x;
  }
}
