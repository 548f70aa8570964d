// The little of an array that a table or a picture can show, as plain data.
import * as np from 'numfuse';

const [ROWS, COLUMNS] = [100, 12];
const [LINES, POINTS, PIXELS] = [8, 600, 500];

const isNumeric = (a) => 'biufc'.includes(a.dtype.kind);
const asFloats = (a) => (a.dtype.kind === 'c' ? np.abs(a) : a).astype('f8');
const range = (length) => Array.from({ length }, (_, at) => at);

/** Such as `float64 (3, 4)`. */
export const typeOf = ({ dtype, shape }) =>
  `${dtype.names ? `{${dtype.names.join(', ')}}` : dtype} (${shape.join(', ')}${shape.length === 1 ? ',' : ''})`;

function show(value) {
  if (typeof value === 'number' && value !== 0 && Math.abs(value) < 1e-4) return value.toExponential(4);
  if (typeof value === 'number') return `${Number.isInteger(value) ? value : Number(value.toPrecision(6))}`;
  if (value instanceof Date) return value.toISOString().replace(/T00:00:00.000Z|.000Z/, '');
  if (value === null) return 'NaT';
  if (typeof value !== 'object') return `${value}`;
  if ('re' in value && 'im' in value) return `${show(value.re)}${value.im < 0 ? '' : '+'}${show(value.im)}j`;
  return `[${Object.values(value).slice(0, COLUMNS).map(show).join(', ')}]`;
}

/** The first matrix of a stack of them. */
const firstMatrix = (a) => (a.ndim > 2 ? a.at(...new Array(a.ndim - 2).fill(0)) : a);

/** The first `limit` columns, as names and vectors. */
function columnsOf(a, limit) {
  if (a.ndim === 2) return range(Math.min(limit, a.shape[1])).map((at) => [`${at}`, a.at(':', at)]);
  const vector = np.atleast_1d(a);
  return a.dtype.names?.slice(0, limit).map((name) => [name, vector.field(name)]) ?? [['value', vector]];
}

/** The top left corner, as text. */
export function tableOf(a) {
  if (a.size === 0) return { names: [], rows: [], note: 'Empty' };
  const columns = columnsOf(firstMatrix(a), COLUMNS);
  const cells = columns.map(([, column]) => column.at(np.slice(0, ROWS)).tolist({ bigint: true }).map(show));
  const rows = cells[0].map((_, row) => cells.map((column) => column[row]));
  const isWhole = rows.length * columns.length === a.size * (a.ndim < 2 ? (a.dtype.names?.length ?? 1) : 1);
  const note = isWhole ? '' : `The first ${rows.length} × ${columns.length}`;
  return { names: columns.map(([name]) => name), rows, note };
}

/** A long line keeps the least and greatest of each stretch, so that no peak is lost. */
function pointsOf(name, vector) {
  const step = Math.ceil(vector.size / POINTS);
  const starts = np.arange(0, vector.size, step);
  const [low, high] = [np.fmin, np.fmax].map((extreme) => extreme.reduceat(asFloats(vector), starts).tolist());
  return low.map((_, at) => ({ name, index: at * step, low: low[at], high: high[at] }));
}

function imageOf(matrix) {
  const [rows, columns] = matrix.shape;
  const thinned = matrix.at(...matrix.shape.map((extent) => `::${Math.ceil(extent / PIXELS)}`));
  const [height, width] = thinned.shape;
  return { kind: 'image', rows, columns, height, width, values: asFloats(thinned).toTypedArray().slice() };
}

/** One value, lines, an image, or nothing. Complex numbers are drawn by their magnitude. */
export function pictureOf(a) {
  if (a.size === 0) return { kind: 'none' };
  if (a.ndim === 0) return { kind: 'value', text: show(a.tolist({ bigint: true })) };
  const matrix = firstMatrix(a);
  const isNarrow = matrix.ndim === 1 || (matrix.shape[1] <= LINES && matrix.shape[0] > 2 * LINES);
  if (!isNarrow) return isNumeric(matrix) ? imageOf(matrix) : { kind: 'none' };
  const lines = columnsOf(matrix, Infinity).filter(([, column]) => column.ndim === 1 && isNumeric(column));
  if (lines.length === 0) return { kind: 'none' };
  const points = lines.slice(0, LINES).flatMap(([name, column]) => pointsOf(name, column));
  return { kind: 'lines', points, several: lines.length > 1 };
}
