import { showShape } from '../../../compiler/types/shape.js';
import { NDArray } from '../../array/ndarray.js';
import { set_printoptions } from '../../array/printing/options.js';
import { type Command, UsageError } from './arguments.js';
import { CSV_FLAGS, csvOptionsOf } from './csv-options.js';
import { preview } from './display.js';
import { openInput } from './inputs.js';
import { statisticsOf } from './statistics.js';
import { print, printable } from './terminal.js';

/** An array with more elements is shown by its edges. */
const PREVIEW_ELEMENTS = 100;

function summaryOf(a: NDArray): string {
  const { shape, dtype, nbytes } = a;
  const type = dtype.names
    ? `records of ${dtype.names.length} ${dtype.names.length === 1 ? 'field' : 'fields'}`
    : dtype;
  return `shape  ${showShape(shape)}\ndtype  ${type}\nbytes  ${nbytes}\n\n${preview(a)}\n\n${statisticsOf(a)}`;
}

/** `numfuse info FILE` */
export const infoCommand: Command = {
  options: CSV_FLAGS,
  async run(operands, given) {
    if (operands.length !== 1) throw new UsageError(`info takes one file, not ${operands.length}`);
    set_printoptions({ threshold: PREVIEW_ELEMENTS });
    const opened = await openInput(operands[0], csvOptionsOf(given));
    if (opened instanceof NDArray) return print(summaryOf(opened));
    print(`an archive of ${opened.size} ${opened.size === 1 ? 'array' : 'arrays'}`);
    for (const [name, a] of opened) {
      print(`\nname   ${printable(name)}\n${summaryOf(a)}`);
      a.dispose();
    }
  },
};
