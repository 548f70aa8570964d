export { matmul } from '../../operations/matmul.js';
export { cross } from './cross.js';
export { dot, inner, tensordot, vdot } from './dot.js';
export { type EinsumOptions, einsum, einsum_path } from './einsum.js';
export { kron, outer } from './outer.js';
export { matvec, vecdot, vecmat } from './vectors.js';
