import { coefficientOf } from '../nest/affine.js';
import type { Axis, Exprs, Place } from '../nest/expr.js';
import { expressionsUnder, isLoad, type Nest } from '../nest/nest.js';
import { Rewriter } from '../nest/rewrite.js';
import { reducer } from '../ufuncs/reducers.js';

/** `axes` from the longest stride in `places` to the shortest. Those that `places` ignore stay where they are. */
export function byStride(axes: readonly Axis[], places: readonly Place[]): readonly Axis[] {
  const stride = (axis: Axis): number =>
    Math.max(0, ...places.map(({ address }) => Math.abs(coefficientOf(address, axis))));
  const sorted = axes.filter((axis) => stride(axis) > 0).sort((a, b) => stride(b) - stride(a));
  return axes.map((axis) => (stride(axis) > 0 ? (sorted.shift() ?? axis) : axis));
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
      return exprs.fold(reducer(fold.reducer).anyOrder, axes, state);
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
