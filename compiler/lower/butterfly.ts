// One pass of a fast Fourier transform, as an ordinary nest whose body is a short transform written out.

import type { Node, OpOf } from '../graph/node.js';
import { unitRoot } from '../math/roots-of-unity.js';
import type { Affine } from '../nest/affine.js';
import { fixed, flatten, sum } from '../nest/affine.js';
import type { Expr, Exprs } from '../nest/expr.js';
import type { Nest } from '../nest/nest.js';
import { pinned } from '../sizes/guards.js';
import { productOf } from '../sizes/shapes.js';
import { mul } from '../sizes/size.js';
import type { ScalarType } from '../types/scalar.js';
import { toScalar } from '../types/scalar.js';
import type { Context } from './values.js';
import { Values } from './values.js';

type Point = readonly [re: Expr, im: Expr];

class Transform {
  constructor(
    private readonly exprs: Exprs,
    private readonly type: ScalarType,
  ) {}

  readonly add = (x: Expr, y: Expr): Expr => this.exprs.apply('add', this.type, x, y);
  readonly sub = (x: Expr, y: Expr): Expr => this.exprs.apply('subtract', this.type, x, y);
  readonly mul = (x: Expr, y: Expr): Expr => this.exprs.apply('multiply', this.type, x, y);
  readonly scaled = (x: Expr, factor: number): Expr =>
    this.mul(x, this.exprs.constant(this.type, toScalar(factor, this.type)));

  times([a, b]: Point, [c, d]: Point): Point {
    return [this.sub(this.mul(a, c), this.mul(b, d)), this.add(this.mul(a, d), this.mul(b, c))];
  }

  of(points: readonly Point[]): Point[] {
    return points.length % 2 === 0 ? this.halved(points) : this.odd(points);
  }

  private halved(points: readonly Point[]): Point[] {
    const { add, sub, scaled } = this;
    const [evens, odds] = [0, 1].map((parity) => this.of(points.filter((_, at) => at % 2 === parity)));
    const results: Point[] = [];
    for (const [k, [re, im]] of evens.entries()) {
      const [[x, y], half, turn] = [odds[k], evens.length, k / points.length];
      const [cos, sin] = unitRoot(k, points.length);
      if (turn === 1 / 4)
        [results[k], results[k + half]] = [
          [add(re, y), sub(im, x)],
          [sub(re, y), add(im, x)],
        ];
      else {
        const [u, v] =
          k === 0
            ? [x, y]
            : turn === 1 / 8
              ? [scaled(add(x, y), cos), scaled(sub(y, x), cos)]
              : turn === 3 / 8
                ? [scaled(sub(x, y), cos), scaled(add(x, y), cos)]
                : [sub(scaled(x, cos), scaled(y, sin)), add(scaled(x, sin), scaled(y, cos))];
        [results[k], results[k + half]] = [
          [add(re, u), add(im, v)],
          [sub(re, u), sub(im, v)],
        ];
      }
    }
    return results;
  }

  /** Opposite points share their cosines and sines. */
  private odd([first, ...rest]: readonly Point[]): Point[] {
    const { add, sub, scaled } = this;
    const length = rest.length + 1;
    const paired = (combine: typeof add): Point[] =>
      rest
        .slice(0, rest.length / 2)
        .map(([re, im], at) => [combine(re, rest[length - 2 - at][0]), combine(im, rest[length - 2 - at][1])]);
    const [sums, gaps] = [paired(add), paired(sub)];
    const results: Point[] = [sums.reduce((total, [re, im]) => [add(total[0], re), add(total[1], im)], first)];
    for (let k = 1; 2 * k < length; k++) {
      const weighted = (points: Point[], part: number, which: 0 | 1): Expr =>
        points.map((point, at) => scaled(point[part], unitRoot(k * (at + 1), length)[which])).reduce(add);
      const [re, im] = [0, 1].map((part) => add(first[part], weighted(sums, part, 0)));
      const [x, y] = [0, 1].map((part) => weighted(gaps, part, 1));
      [results[k], results[length - k]] = [
        [sub(re, y), add(im, x)],
        [add(re, y), sub(im, x)],
      ];
    }
    return results;
  }
}

export function lowerButterfly(context: Context, node: Node, { axis }: OpOf<'butterfly'>): Nest[] {
  const values = new Values(context);
  const [shape, { sources }] = [node.shape.slice(1), node];
  const transform = new Transform(context.exprs, node.dtype.scalar);
  return values.cover(shape.with(axis, 1), [], ({ axes, indices }): Nest => {
    const places = Array.from({ length: pinned(shape[axis]) }, (_, at) =>
      flatten(indices.with(axis, fixed(at)), shape),
    );
    const pointAt = (first: number, index: Affine): Point => [
      values.at(sources[first], index),
      values.at(sources[first + 1], index),
    ];
    const points = places.map((index, at) =>
      at > 0 && sources.length > 2 ? transform.times(pointAt(0, index), pointAt(2, index)) : pointAt(0, index),
    );
    const writes = transform.of(points).flatMap((point, at) =>
      point.map((value, part) => ({
        place: values.storedAt(node, sum(places[at], fixed(mul(part, productOf(shape))))),
        value,
      })),
    );
    return { kind: 'nest', axes, ordered: [], writes };
  });
}
