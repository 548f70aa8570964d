export { evaluate, expr, type FormulaLimits } from './formulas.js';
export { type VectorizeOptions, vectorize } from './vectorize/vectorize.js';
