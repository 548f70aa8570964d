import type { Printable, PrintableDType, Value } from '../../../src/printing/printable.js';

const KIND_NAMES: Record<string, string> = { i: 'int', u: 'uint', f: 'float' };

/** From a code such as `'f4'` or `'>i2'`. */
export function dtypeOf(code: string): PrintableDType {
  const [kind, size] = code.slice(-2);
  const itemsize = Number(size);
  const byteorder = code.startsWith('>') ? '>' : '<';
  const name = kind === 'b' ? 'bool' : `${KIND_NAMES[kind]}${itemsize * 8}`;
  return { name, str: byteorder + kind + size, kind, itemsize, byteorder };
}

/** An array that repeats `values` in C order to fill `shape`. */
export function arrayOf(code: string, shape: readonly number[], values: readonly Value[]): Printable {
  return {
    shape,
    dtype: dtypeOf(code),
    read: (index) => values[index.reduce((flat, i, axis) => flat * shape[axis] + i, 0) % values.length],
  };
}
