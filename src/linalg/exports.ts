export * as linalg from './namespace.js';
export { polyfit } from './polyfit.js';
