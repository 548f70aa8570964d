// The names of `np.linalg`.

export { matmul } from '../operations/matmul.js';
export { matrix_transpose } from '../operations/shape/axes.js';
export { tensordot } from '../routines/products/dot.js';
export { vecdot } from '../routines/products/vectors.js';
export { cross, diagonal, outer, trace } from './aliases.js';
export { matrix_power, multi_dot } from './chains.js';
export { cholesky } from './cholesky.js';
export { eig, eigvals } from './eig.js';
export { eigh, eigvalsh } from './eigh.js';
export { lstsq } from './lstsq.js';
export { matrix_norm, norm, vector_norm } from './norms.js';
export { qr } from './qr.js';
export { cond, matrix_rank, pinv } from './rank.js';
export { det, inv, mldivide, slogdet, solve } from './solve.js';
export { svd, svdvals } from './svd.js';
export { tensorinv, tensorsolve } from './tensors.js';
