export { evaluate, expr } from './formulas.js';
export { type VectorizeOptions, vectorize } from './vectorize/vectorize.js';
