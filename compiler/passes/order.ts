import { strideOf } from '../nest/affine.js';
import type { Axis, Exprs, Place } from '../nest/expr.js';
import { expressionsUnder, isLoad, type Nest } from '../nest/nest.js';
import { Rewriter } from '../nest/rewrite.js';
import { compare, max } from '../sizes/guards.js';
import type { Size } from '../sizes/size.js';
import { reducer } from '../ufuncs/reducers.js';

/** `axes` from the longest stride in `places` to the shortest. Those that `places` ignore stay where they are. */
export function byStride(axes: readonly Axis[], places: readonly Place[]): readonly Axis[] {
  if (axes.length < 2) return axes;
  const stride = (axis: Axis): Size => places.map(({ address }) => strideOf(address, axis)).reduce(max, 0);
  const sorted = axes.filter((axis) => stride(axis) !== 0).sort((a, b) => compare(stride(b), stride(a)));
  return axes.map((axis) => (stride(axis) === 0 ? axis : (sorted.shift() ?? axis)));
}

/** Puts the shortest strides innermost: by what the nest writes, and in a reduction by what it reads. */
export function orderLoops(nest: Nest, exprs: Exprs): Nest {
  const rewriter = new Rewriter(exprs, {
    fold(fold, state) {
      const axes = byStride(
        fold.axes,
        expressionsUnder(state)
          .filter(isLoad)
          .map(({ place }) => place),
      );
      if (axes.every((axis, at) => axis === fold.axes[at])) return undefined;
      return exprs.fold({ reducer: reducer(fold.reducer).anyOrder, axes }, state);
    },
  });
  const axes =
    nest.ordered.length > 0
      ? nest.axes
      : byStride(
          nest.axes,
          nest.writes.map(({ place }) => place),
        );
  return { ...nest, axes, writes: nest.writes.map(rewriter.write) };
}
