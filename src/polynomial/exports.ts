export { type Poly1d, poly, poly1d, polyadd, polydiv, polymul, polysub, roots } from './descending.js';
export * as polynomial from './namespace.js';
