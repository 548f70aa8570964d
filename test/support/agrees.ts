// Tables of cases whose numbers may differ from the expected ones by rounding.
import { expect, it } from 'vitest';
import * as np from '../../src/index.js';

function plain(value: unknown): unknown {
  if (value instanceof np.NDArray || value instanceof np.ma.MaskedArray) {
    const { kind, name } = value.dtype;
    return ['US'.includes(kind) ? kind : name, value.tolist()];
  }
  return Array.isArray(value) ? value.map(plain) : value;
}

function roughly(value: unknown): unknown {
  if (typeof value === 'number') return Number.isFinite(value) ? expect.closeTo(value, 9) : value;
  if (Array.isArray(value)) return value.map(roughly);
  if (value === null || typeof value !== 'object') return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, roughly(part)]));
}

/** As `gives`, to 9 decimals. Masked values are `null`, and the dtype of text is only its kind. */
export function agrees(cases: [run: () => unknown, expected: unknown][]): void {
  for (const [run, expected] of cases) {
    const title = String(run)
      .replace(/^\(\) => |__vi\w+__\./g, '')
      .replace(/\s+/g, ' ');
    it(title, () => expect(plain(run())).toEqual(roughly(expected)));
  }
}
