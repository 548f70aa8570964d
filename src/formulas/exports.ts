export { evaluate, expr, type FormulaLimits } from './formulas.js';
export { scan } from './vectorize/scan.js';
export { type VectorizeOptions, vectorize } from './vectorize/vectorize.js';
