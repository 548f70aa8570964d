// The transcendental ufuncs as formulas for SIMD lanes, in f32 and f64, within 4 ULP over the whole range.
// They assume no fused multiply-add and no table lookup, and keep unusual arguments behind `unless`.

export { exp, exp2, expm1 } from './exponential.js';
export { arccosh, arcsinh, arctanh, cosh, sinh, tanh } from './hyperbolic.js';
export { arccos, arcsin, arctan, arctan2 } from './inverse-trigonometric.js';
export { log, log1p, log2, log10 } from './logarithm.js';
export { power } from './power.js';
export { fmod } from './remainder.js';
export { cbrt, hypot } from './roots.js';
export { cos, sin, tan } from './trigonometric.js';
