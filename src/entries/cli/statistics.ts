// The column statistics of `numfuse info`.

import { float64, isTime } from '../../../compiler/types/dtype.js';
import { isNumeric } from '../../../compiler/types/promotion.js';
import { Reporter } from '../../../runtime/run/progress.js';
import { settings } from '../../../runtime/settings.js';
import { fieldView } from '../../array/fields.js';
import type { NDArray } from '../../array/ndarray.js';
import { isFromDisk } from '../../array/partial.js';
import { scope } from '../../array/scope.js';
import { compute } from '../../operations/execution/compute.js';
import { slice } from '../../operations/indexing/entries.js';
import { add, fmax, fmin, sqrt } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';
import { nanmax, nanmean, nanmin, nanvar } from '../../routines/statistics/nan.js';
import { aligned, shortened } from './display.js';

/** A wider matrix is summed up as a whole. */
const MAX_MATRIX_COLUMNS = 32;
const PIECE_BLOCKS = 16;
const HEADINGS = ['column', 'dtype', 'count', 'missing', 'min', 'max', 'mean', 'std'];

/** Values that give one line of statistics, or with an axis one line for each column. */
interface Group {
  readonly labels: readonly string[];
  readonly values: NDArray;
  readonly axis: 0 | null;
}

function groupsIn(values: NDArray, path?: string): Group[] {
  const { dtype, shape } = values;
  if (dtype.names)
    return dtype.names.flatMap((name) =>
      groupsIn(fieldView(values, name), path === undefined ? name : `${path}.${name}`),
    );
  if (path !== undefined || shape.length !== 2 || shape[1] > MAX_MATRIX_COLUMNS)
    return [{ labels: [path ?? '(all)'], values, axis: null }];
  return [{ labels: Array.from({ length: shape[1] }, (_, at) => String(at)), values, axis: 0 }];
}

/** How many values are present, and then their least, greatest, mean and variance, as far as the dtype has them. */
type Figures = readonly NDArray[];

function figuresOf({ values, axis }: Group): Figures {
  const { dtype } = values;
  if (values.size === 0 || !(isNumeric(dtype) || isTime(dtype))) return [];
  const count = values.eq(values).sum(axis);
  if (dtype.kind === 'c') return [count];
  const extremes = [nanmin(values, axis), nanmax(values, axis)];
  if (isTime(dtype)) return [count, ...extremes];
  const wide = values.astype(float64);
  return [count, ...extremes, nanmean(wide, axis), nanvar(wide, axis)];
}

/** The figures of two sets of values together, by the formula of Chan, Golub and LeVeque. */
function merged(a: Figures, b: Figures): Figures {
  const totals = [add, fmin, fmax].slice(0, a.length).map((combine, at): NDArray => combine(a[at], b[at]));
  if (a.length === totals.length) return totals;
  const [first, second] = [a, b].map(([count]) => count.div(totals[0]));
  const weighted = (at: number): NDArray => first.mul(a[at]).add(second.mul(b[at]));
  const moments = [weighted(3), weighted(4).add(a[3].sub(b[3]).pow(2).mul(first).mul(second))];
  return [...totals, ...moments.map((both, at) => where(a[0].eq(0), b[3 + at], where(b[0].eq(0), a[3 + at], both)))];
}

function computed(figures: Figures[]): Figures[] {
  compute(...figures.flat());
  return figures;
}

/** A kernel takes only a few fields, so records on disk are brought into memory a piece at a time, and read once. */
function figuresByPiece(records: NDArray): Figures[] {
  const advance = new Reporter(settings.onProgress ?? (() => {}), 1).next();
  const most = Math.max(1, Math.floor((PIECE_BLOCKS * settings.blockBytes) / records.itemsize));
  let totals: Figures[] = [];
  for (let start = 0; start < records.length; start += most) {
    const before = totals;
    totals = scope(() => {
      const piece = records
        .at(slice(start, start + most))
        .copy()
        .compute();
      const own = computed(groupsIn(piece).map(figuresOf));
      return start === 0 ? own : computed(own.map((figures, at) => merged(before[at], figures)));
    });
    for (const figure of before.flat()) figure.dispose();
    advance(start / records.length);
  }
  return totals;
}

const rounded = (figure: NDArray): string =>
  Number.isFinite(Number(figure)) ? String(Number(Number(figure).toPrecision(7))) : String(figure);

function linesOf({ labels, values }: Group, figures: Figures): string[][] {
  const size = values.size / labels.length;
  return labels.map((label, at) => {
    const [count, least, greatest, mean, variance] = figures.map((figure) => figure.reshape(-1).at(at));
    const cells = [
      count ?? size,
      count && size - Number(count),
      least,
      greatest,
      mean && rounded(mean),
      variance && rounded(sqrt(variance)),
    ];
    return [shortened(label), String(values.dtype), ...cells.map((cell) => String(cell ?? ''))];
  });
}

/** A table with a line for each column of `a`. NaN and NaT are counted as missing, and otherwise left out. */
export function statisticsOf(a: NDArray): string {
  return scope(() => {
    const groups = groupsIn(a);
    const isTableOnDisk = a.dtype.names && a.ndim === 1 && a.nbytes > 0 && isFromDisk(a);
    const figures = isTableOnDisk ? figuresByPiece(a) : computed(groups.map(figuresOf));
    return aligned([HEADINGS, ...groups.flatMap((group, at) => linesOf(group, figures[at]))]);
  });
}
