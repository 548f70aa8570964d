// The names of `np.fft`.

export * from './frequencies.js';
export * from './transforms.js';
