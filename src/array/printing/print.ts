import type { DType } from '../../../compiler/types/dtype.js';
import { showShape } from '../../../compiler/types/shape.js';
import { formatScalar } from './elements.js';
import { type Frame, layOut } from './layout.js';
import { get_printoptions, type PrintOptions } from './options.js';
import type { Printable } from './printable.js';
import { formatRecord, formatShown } from './records.js';
import { shownAxes, sizeOf } from './summary.js';

export type { Printable };
export { formatScalar };

const OPENING = 'array(';
const RECARRAY_OPENING = 'rec.array(';

/** The dtypes that Python infers from the elements' text, and that a repr therefore leaves out. */
const INFERRED: readonly string[] = ['bool', 'int64', 'float64', 'complex128'];

export function formatBody(a: Printable, options: PrintOptions, frame: Frame): string {
  if (sizeOf(a.shape) === 0) return '[]';
  const axes = shownAxes(a.shape, options);
  return layOut(formatShown(a, axes, options), axes, frame);
}

/** A dtype as it would be written in Python. */
function dtypeText(dtype: DType): string {
  const text = String(dtype);
  return dtype.names || /^\w+$/.test(text) ? text : `'${text}'`;
}

/** The keywords that tell what the elements' text does not. */
function keywordsOf({ shape, dtype }: Printable, threshold: number): string[] {
  const size = sizeOf(shape);
  const keywords: string[] = [];
  if (size > threshold || (size === 0 && shape.length > 1)) keywords.push(`shape=${showShape(shape)}`);
  if (size === 0 || !INFERRED.includes(String(dtype))) keywords.push(`dtype=${dtypeText(dtype)}`);
  return keywords;
}

/** Python's `str(a)`: `[1.  2.5]`. */
export function formatStr(a: Printable): string {
  const options = get_printoptions();
  if (a.shape.length === 0) return a.dtype.names ? formatRecord(a, options) : formatScalar(a.read([]), a.dtype);
  return formatBody(a, options, { comma: '', left: 0, right: options.linewidth });
}

/** Python's `repr(a)`: `array([1. , 2.5], dtype=float32)`. */
export function formatRepr(a: Printable): string {
  const options = get_printoptions();
  const text = OPENING + formatBody(a, options, { comma: ',', left: OPENING.length, right: options.linewidth - 1 });
  const keywords = keywordsOf(a, options.threshold).join(', ');
  if (keywords === '') return `${text})`;
  const lastLine = text.slice(text.lastIndexOf('\n') + 1);
  const fits = `${lastLine}, ${keywords})`.length <= options.linewidth;
  return `${text},${fits ? ' ' : `\n${' '.repeat(OPENING.length)}`}${keywords})`;
}

/** Python's `repr` of a recarray, whose dtype always has a line of its own. */
export function formatRecarray(a: Printable): string {
  const options = get_printoptions();
  const left = RECARRAY_OPENING.length;
  const body = formatBody(a, options, { comma: ',', left, right: options.linewidth - 1 });
  const shape = sizeOf(a.shape) === 0 && a.shape.length > 1 ? `, shape=${showShape(a.shape)}` : '';
  return `${RECARRAY_OPENING}${body}${shape},\n${' '.repeat(left)}dtype=${dtypeText(a.dtype)})`;
}
