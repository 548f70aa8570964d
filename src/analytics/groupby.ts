import { refuse } from '../../compiler/errors.js';
import { float64, isInteger } from '../../compiler/types/dtype.js';
import type { IntegerLike } from '../array/arguments/integers.js';
import { integerOf, numberOf } from '../array/arguments/integers.js';
import type { Rest } from '../array/arguments/keywords.js';
import { NO_OPTIONS, signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import { MaskedArray } from '../ma/masked-array.js';
import { firstByLabel } from '../operations/grouping/tables.js';
import { laidAlong } from '../operations/operands.js';
import { broadcast_to } from '../operations/shape/broadcast.js';
import { absolute, sqrt } from '../operations/ufuncs/ufuncs.js';
import {
  blankWhere,
  groupExtreme,
  groupExtremeRow,
  groupMean,
  groupRow,
  groupTotal,
  groupTruth,
  groupVariance,
  picked,
  runningWithin,
} from './aggregates.js';
import type { Rows } from './grouping.js';
import { Grouping } from './grouping.js';
import type { Keys } from './keys.js';
import { keyVectors } from './keys.js';
import type { Like, Series } from './missing.js';
import { fractionOf, Kept, maskedWhere } from './missing.js';
import type { RankMethod } from './ordered.js';
import { groupDistinct, groupQuantile, rankMethod, ranksWithin, shiftedRows } from './ordered.js';
import '../ma/methods.js';

const SKIPPING = signature<{ skipna?: boolean }>()([], ['skipna']);
const SPREAD = signature<{ ddof?: number; skipna?: boolean }>()(['ddof'], ['skipna']);
const RANK = signature<{ method?: RankMethod }>()(['method']);

/** The distinct keys, in the form that the keys came in. An object of arrays gives records with those fields. */
type Distinct<K> = K extends MaskedArray | NDArray
  ? Like<K>
  : K extends readonly (number | bigint | string | boolean | Date)[] | ArrayBufferView
    ? NDArray
    : K extends readonly unknown[]
      ? { -readonly [At in keyof K]: Like<K[At]> }
      : { readonly [Name in keyof K]: Like<K[Name]> } & (Extract<K[keyof K], MaskedArray> extends never
          ? NDArray
          : unknown);

/** Rows that are grouped by their keys. Values have a row for each key along their first axis. */
export class GroupBy<K = NDArray> {
  readonly #grouping: Grouping;
  readonly #keys: () => unknown;

  /** @internal */
  constructor(keys: unknown) {
    const { vectors, assemble } = keyVectors('groupby', keys);
    const grouping = new Grouping(vectors);
    const kept = vectors.map(({ data, mask }) => [data, mask].map((each) => each && new Kept(each)));
    this.#grouping = grouping;
    this.#keys = () => {
      const rows = grouping.byGroup(firstByLabel(grouping.ids, grouping.slots)).compute();
      const parts = kept.map((pair) => pair.map((each) => each?.array.at(rows)));
      return assemble(parts.map(([data, mask]) => (mask ? new MaskedArray(data as NDArray, mask) : (data as NDArray))));
    };
  }

  /** The distinct keys in order. All NaNs are one key, and so are all masked ones. */
  get keys(): Distinct<K> {
    return scope(this.#keys) as Distinct<K>;
  }

  /** The place of each row's key among `keys`. */
  get labels(): NDArray<'int64'> {
    return scope(() => this.#grouping.labels);
  }

  /** The number of groups. */
  get size(): number {
    return this.#grouping.size;
  }

  /** The rows of each group. Given `values`, those that are not masked and, with `skipna`, not NaN. */
  count(values?: Series, ...rest: Rest<typeof SKIPPING>): NDArray<'int64'> {
    const g = this.#grouping;
    const { skipna = false } = SKIPPING('count', rest);
    return scope(() => {
      const rows = values === undefined ? values : g.rowsOf('count', values, skipna, true);
      return g.byGroup(broadcast_to(g.counts(rows), [g.slots, ...(rows?.data.shape.slice(1) ?? [])]));
    });
  }

  /** The sum of each group's values. */
  sum<V extends Series>(values: V, ...rest: Rest<typeof SKIPPING>): Like<V> {
    return this.#aggregate('sum', values, SKIPPING('sum', rest), (g, rows) => groupTotal(g, rows, 'add'));
  }

  /** Their product. */
  prod<V extends Series>(values: V, ...rest: Rest<typeof SKIPPING>): Like<V> {
    return this.#aggregate('prod', values, SKIPPING('prod', rest), (g, rows) => groupTotal(g, rows, 'multiply'));
  }

  /** Their mean. */
  mean<V extends Series>(values: V, ...rest: Rest<typeof SKIPPING>): Like<V> {
    return this.#aggregate('mean', values, SKIPPING('mean', rest), groupMean);
  }

  /** The least. */
  min<V extends Series>(values: V, ...rest: Rest<typeof SKIPPING>): Like<V> {
    return this.#aggregate('min', values, SKIPPING('min', rest), (g, rows) => groupExtreme(g, rows, 'minimum'));
  }

  /** The greatest. */
  max<V extends Series>(values: V, ...rest: Rest<typeof SKIPPING>): Like<V> {
    return this.#aggregate('max', values, SKIPPING('max', rest), (g, rows) => groupExtreme(g, rows, 'maximum'));
  }

  /** The row of the least, or -1 if all are left out. */
  argmin<V extends Series>(values: V, ...rest: Rest<typeof SKIPPING>): Like<V> {
    return this.#aggregate('argmin', values, SKIPPING('argmin', rest), (g, rows) =>
      groupExtremeRow(g, rows, 'minimum'),
    );
  }

  /** The row of the greatest, or -1 if all are left out. */
  argmax<V extends Series>(values: V, ...rest: Rest<typeof SKIPPING>): Like<V> {
    return this.#aggregate('argmax', values, SKIPPING('argmax', rest), (g, rows) =>
      groupExtremeRow(g, rows, 'maximum'),
    );
  }

  /** The first value. */
  first<V extends Series>(values: V, ...rest: Rest<typeof SKIPPING>): Like<V> {
    return this.#aggregate('first', values, SKIPPING('first', rest), (g, rows) =>
      picked(rows.data, groupRow(g, rows, 'minimum')),
    );
  }

  /** The last value. */
  last<V extends Series>(values: V, ...rest: Rest<typeof SKIPPING>): Like<V> {
    return this.#aggregate('last', values, SKIPPING('last', rest), (g, rows) =>
      picked(rows.data, groupRow(g, rows, 'maximum')),
    );
  }

  /** Whether any is true. */
  any<V extends Series>(values: V, ...rest: Rest<typeof SKIPPING>): Like<V> {
    return this.#aggregate('any', values, SKIPPING('any', rest), (g, rows) => groupTruth(g, rows, 'logical_or'));
  }

  /** Whether all are true. */
  all<V extends Series>(values: V, ...rest: Rest<typeof SKIPPING>): Like<V> {
    return this.#aggregate('all', values, SKIPPING('all', rest), (g, rows) => groupTruth(g, rows, 'logical_and'));
  }

  /** How many distinct values there are. All NaNs are one. */
  nunique<V extends Series>(values: V, ...rest: Rest<typeof SKIPPING>): Like<V> {
    return this.#aggregate('nunique', values, SKIPPING('nunique', rest), groupDistinct);
  }

  /** Their median. */
  median<V extends Series>(values: V, ...rest: Rest<typeof SKIPPING>): Like<V> {
    return this.#aggregate('median', values, SKIPPING('median', rest), (g, rows) => groupQuantile(g, rows, 0.5));
  }

  /** Their variance, over the count less `ddof`. */
  var<V extends Series>(values: V, ...rest: Rest<typeof SPREAD>): Like<V> {
    const { ddof = 0, skipna } = SPREAD('var', rest);
    return this.#aggregate('var', values, { skipna }, (g, rows) => groupVariance(g, rows, numberOf('ddof', ddof)));
  }

  /** The root of `var`. */
  std<V extends Series>(values: V, ...rest: Rest<typeof SPREAD>): Like<V> {
    const { ddof = 0, skipna } = SPREAD('std', rest);
    return this.#aggregate('std', values, { skipna }, (g, rows) =>
      sqrt(groupVariance(g, rows, numberOf('ddof', ddof))),
    );
  }

  /** The quantile `q`, by linear interpolation. */
  quantile<V extends Series>(values: V, q: number, ...rest: Rest<typeof SKIPPING>): Like<V> {
    const fraction = fractionOf(q);
    return this.#aggregate('quantile', values, SKIPPING('quantile', rest), (g, rows) =>
      groupQuantile(g, rows, fraction),
    );
  }

  /** For each row, the sum of its group so far. What is left out adds nothing. */
  cumsum<V extends Series>(values: V, ...rest: Rest<typeof SKIPPING>): Like<V> {
    const g = this.#grouping;
    const { skipna = false } = SKIPPING('cumsum', rest);
    return scope(() => {
      const rows = g.rowsOf('cumsum', values, skipna);
      const totals = runningWithin(g, rows);
      return (rows.isMasked ? maskedWhere(totals, (values as MaskedArray).mask) : totals) as Like<V>;
    });
  }

  /** For each row, its rank in its group, from 1. A missing value gets NaN. */
  rank(values: Series, ...rest: Rest<typeof RANK>): NDArray {
    const method = rankMethod(RANK('rank', rest).method);
    return scope(() => ranksWithin(this.#grouping.rowsOf('rank', values, true), method));
  }

  /** For each row, the value `n` rows earlier in its group. Where there is none: NaN, NaT, or else a mask. */
  shift<V extends Series>(values: V, n: IntegerLike = 1, ...rest: []): Like<V> {
    NO_OPTIONS('shift', rest);
    return scope(() => {
      const { ids, data, skip } = this.#grouping.rowsOf('shift', values, false);
      const rows = shiftedRows(ids.compute(), integerOf('n', n));
      const [moved, isAbsent] = [data.at(rows), laidAlong(rows.lt(0), 0, data.ndim)];
      if (skip || 'SUVO'.includes(data.dtype.kind))
        return maskedWhere(moved, skip ? isAbsent.or(skip.at(rows)) : isAbsent);
      if (
        isInteger(data.dtype) &&
        data.itemsize === 8 &&
        absolute(data.astype(float64))
          .ge(2 ** 53)
          .any()
          .item()
      )
        refuse('ValueError', 'shift gives floats, which would change integers past 2^53; pass them as a masked array');
      return blankWhere(isAbsent, 'biu'.includes(data.dtype.kind) ? moved.astype(float64) : moved);
    }) as Like<V>;
  }

  #aggregate<V>(
    name: string,
    values: V,
    { skipna = false }: { skipna?: boolean },
    bySlot: (g: Grouping, rows: Rows) => NDArray,
  ): Like<V> {
    const g = this.#grouping;
    return scope(() => {
      const rows = g.rowsOf(
        name,
        values,
        skipna,
        !['nunique', 'median', 'quantile', 'argmin', 'argmax'].includes(name),
      );
      const result = g.byGroup(bySlot(g, rows));
      return (rows.isMasked ? maskedWhere(result, g.byGroup(g.counts(rows)).eq(0)) : result) as Like<V>;
    });
  }
}

/** Groups rows by a vector of keys, or by several: records, or a list or an object of vectors. */
export function groupby<const K extends Keys>(keys: K, ...rest: []): GroupBy<K> {
  NO_OPTIONS('groupby', rest);
  return scope(() => new GroupBy<K>(keys));
}
