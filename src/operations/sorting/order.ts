import { int64 } from '../../../compiler/types/dtype.js';
import { bounded } from '../../../runtime/evaluate/growth.js';
import { borrowing, copyOf, type Lazy } from '../../../runtime/graph/lazy.js';
import { fromNode } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import { zeros } from '../creation/filled.js';
import { iota } from '../creation/ranges.js';
import { compute } from '../execution/compute.js';
import { concatenate } from '../shape/concatenate.js';
import { inRows, sortNode } from './keys.js';

/** Where a run of `same` starts, or lies next to one. */
const bordering = (same: NDArray): NDArray => concatenate([[false], same]).or(concatenate([same, [false]]));

/**
 * The positions that sort vectors of keys, the most significant first. Each round looks only at the rows that are
 * still tied, so a record with many fields, or long text, costs about as much as the keys that tell its rows apart.
 */
function orderByTies(columns: readonly Lazy[]): Lazy {
  const order = iota(columns[0].shape).compute();
  // The places in the order that are tied, the rows there, and which run of ties each is in.
  let state: NDArray[] = [order.copy(), order.copy(), zeros(order.shape, 'uint64')];
  borrowing(columns, () => {
    for (const [round, column] of columns.entries()) {
      if (state[0].length === 0) break;
      const previous = state;
      state = scope(() => {
        let [places, rows, runs] = previous;
        let keys: NDArray = fromNode(inRows(column, rows.node())).compute();
        const isSameRun = runs.at('1:').eq(runs.at(':-1'));
        if (
          isSameRun
            .and(keys.at('1:').lt(keys.at(':-1')))
            .any()
            .item()
        ) {
          const moves = fromNode(orderBy(round === 0 ? [keys.node()] : [runs.node(), keys.node()])).compute();
          [rows, keys] = compute(rows.at(moves), keys.at(moves));
          order.set(places, rows);
        }
        const same = isSameRun.and(keys.at('1:').eq(keys.at(':-1'))).compute();
        const tied = bordering(same);
        return [places, rows, concatenate([[true], same.not()]).cumsum({ dtype: 'uint64' })].map((each) =>
          each.at(tied).compute(),
        );
      });
      for (const each of previous) each.dispose();
    }
  });
  return copyOf(order.node());
}

/** From here on, looking for ties costs less than sorting by every key. */
const MANY_ROWS = 2048;

/** The positions that sort each row by `columns`: a stable sort by each, from the least significant on. */
export function orderBy(columns: readonly Lazy[], settled?: readonly number[]): Lazy {
  const [{ shape }] = columns;
  if (columns.length > 2 && shape.length === 1 && shape[0] >= MANY_ROWS) return orderByTies(columns);
  let order = sortNode(columns[columns.length - 1], 'order', columns.length === 1 ? settled : undefined);
  for (const column of columns.slice(0, -1).reverse())
    order = bounded(inRows(order, sortNode(inRows(column, order), 'order')));
  return copyOf(order, int64);
}
