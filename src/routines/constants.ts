/** Not a number. */
export const nan: number = NaN;
/** Positive infinity. */
export const inf: number = Infinity;
/** The ratio of a circle's circumference to its diameter. */
export const pi: number = Math.PI;
/** The base of the natural logarithm. */
export const e: number = Math.E;
/** The Euler–Mascheroni constant. */
export const euler_gamma: number = 0.5772156649015329;
/** In an index, a new axis of length 1. */
export const newaxis = null;
