import { type Rest, signature } from '../array/arguments/keywords.js';
import { made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { adjoint, diagonalOf, isBlocked, working } from './blocked/blocks.js';
import { choleskyFactor } from './blocked/elimination.js';
import { factorCholesky } from './kernels/cholesky.js';
import { floats, Matrix } from './kernels/matrix.js';
import {
  type Factored,
  factoredDType,
  InputStack,
  OutputStack,
  refuseMatrix,
  refuseWhere,
  toSquares,
} from './stacks.js';

const CHOLESKY = signature<{ upper?: boolean }>()([], ['upper']);

const INDEFINITE = 'is not positive definite; eigvalsh shows its eigenvalues';

/** The lower triangle `L` with `a = L Lᵀ`, from the lower triangle of `a`. With `upper`, both are upper triangles. */
export function cholesky<A extends ArrayLike>(a: A, ...rest: Rest<typeof CHOLESKY>): NDArray<Factored<A>> {
  const { upper } = CHOLESKY('cholesky', rest);
  return scope(() => {
    const source = toSquares('cholesky', a);
    if (isBlocked(source)) {
      const dtype = factoredDType('cholesky', source);
      const lower = choleskyFactor(working(upper ? adjoint(source) : source));
      refuseWhere(diagonalOf(lower).eq(0).any(-1), INDEFINITE);
      return made((upper ? adjoint(lower) : lower).astype(dtype, { order: 'C' }));
    }
    const input = new InputStack('cholesky', upper ? source.mT : source);
    const { batch, rows } = input;
    const [factor, row, output] = [new Matrix(rows, rows), floats(rows), new OutputStack(batch, rows, rows)];
    for (let index = 0; rows > 0 && index < input.count; index++) {
      if (!factorCholesky(input.load(index, factor), row)) refuseMatrix(input, index, INDEFINITE);
      if (upper) output.pushAll(factor.data);
      else output.pushMatrix(factor);
    }
    return output.finish(input.dtype);
  });
}
