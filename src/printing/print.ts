import { formatElements, formatScalar } from './elements.js';
import { type Frame, layOut } from './layout.js';
import { get_printoptions, type PrintOptions } from './options.js';
import type { Printable } from './printable.js';
import { readShown, shownAxes, sizeOf } from './summary.js';

export type { Printable };
export { formatScalar };

const OPENING = 'array(';

/** The dtypes that Python infers from the elements' text, and that a repr therefore leaves out. */
const INFERRED: readonly string[] = ['bool', 'int64', 'float64'];

function formatBody(a: Printable, options: PrintOptions, frame: Frame): string {
  if (sizeOf(a.shape) === 0) return '[]';
  const axes = shownAxes(a.shape, options);
  return layOut(formatElements(readShown(a, axes), a, options), axes, frame);
}

/** The keywords that tell what the elements' text does not. */
function keywordsOf({ shape, dtype }: Printable, threshold: number): string[] {
  const size = sizeOf(shape);
  const keywords: string[] = [];
  if (size > threshold || (size === 0 && shape.length > 1)) {
    keywords.push(`shape=(${shape.join(', ')}${shape.length === 1 ? ',' : ''})`);
  }
  if (dtype.byteorder === '>') keywords.push(`dtype='${dtype.str}'`);
  else if (size === 0 || !INFERRED.includes(dtype.name)) keywords.push(`dtype=${dtype.name}`);
  return keywords;
}

/** Python's `str(a)`: `[1.  2.5]`. */
export function formatStr(a: Printable): string {
  if (a.shape.length === 0) return formatScalar(a.read([]), a.dtype);
  const options = get_printoptions();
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
