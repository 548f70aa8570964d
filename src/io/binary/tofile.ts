// An array's elements without a header.

import { refuse } from '../../../compiler/errors.js';
import { complex128, float64 } from '../../../compiler/types/dtype.js';
import { textEncoder } from '../../../runtime/platform.js';
import { describe } from '../../array/arguments/describe.js';
import { signature } from '../../array/arguments/keywords.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import { flatValues } from '../../array/values/read.js';
import { textOfBytes } from '../encodings.js';
import { type Sink, withSink } from '../sink.js';
import { type PathLike, pathOf } from '../source.js';
import { PercentFormat, plainArgument } from '../text/percent.js';
import { fileOfDescriptor } from './descriptor.js';
import { eachPiece, sendElements } from './elements.js';

/** The keywords of `a.tofile`. */
export interface ToFileOptions {
  /** What to put between elements written as text. Empty for raw bytes. */
  sep?: string;
  /** A format such as `'%.2f'` for each element written as text. */
  format?: string;
}

export const TOFILE = signature<ToFileOptions>()(['sep', 'format']);

const TEXT_ELEMENTS = 1 << 14;

function sendText(a: NDArray, sep: string, format: string, sink: Sink): void {
  if (a.dtype.kind === 'V') refuse('TypeError', `${a.dtype} cannot be written with sep; use savetxt or write_csv`);
  const template = new PercentFormat(format);
  if (template.count !== 1)
    refuse('TypeError', `format needs one conversion such as %.2f, but ${describe(format)} has ${template.count}`);
  // Python has only double precision, and NumPy writes each element as Python would.
  const wide = a.dtype.kind === 'f' ? float64 : a.dtype.kind === 'c' ? complex128 : a.dtype;
  let before = '';
  eachPiece(a, TEXT_ELEMENTS, (piece) => {
    const values = flatValues(piece.node());
    const texts =
      wide.kind === 'S'
        ? (values as string[]).map(textOfBytes)
        : scope(() => flatValues(piece.astype(wide).astype('U').node()));
    const words = values.map((value, at) =>
      template.apply([{ ...plainArgument(value), str: () => String(texts[at]) }]),
    );
    sink(textEncoder().encode(before + words.join(sep)));
    before = sep;
  });
}

/** `a.tofile(target)`, in C order. A path is replaced whole; an open file descriptor is written at its position. */
export function tofile(a: NDArray, target: PathLike | number, { sep = '', format = '%s' }: ToFileOptions): void {
  if (typeof sep !== 'string' || typeof format !== 'string')
    refuse('TypeError', `sep and format must be strings, not ${describe(sep)} and ${describe(format)}`);
  if (sep === '' && a.dtype.hasobject)
    refuse('OSError', "objects have no bytes to write; cast them first, as with astype('U')");
  const write = (sink: Sink): void => (sep === '' ? sendElements(a, sink) : sendText(a, sep, format || '%s', sink));
  if (typeof target === 'number') {
    const file = fileOfDescriptor(target);
    write((bytes) => file.write(bytes, null));
  } else withSink(pathOf(target), write);
}
