export * as fft from './namespace.js';
export { bartlett, blackman, hamming, hanning, i0, kaiser } from './windows.js';
