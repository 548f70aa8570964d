import { expect, test } from 'vitest';
import { verify } from '../../../compiler/graph/verify.js';
import { float64 } from '../../../compiler/types/dtype.js';

const data = { op: { kind: 'iota' }, dtype: float64, shape: [4], sources: [] };
const view = (offset, stride) => ({
  op: { kind: 'view', offset, strides: [stride] },
  dtype: float64,
  shape: [2],
  sources: [data],
});

test('a view may reach the ends of its data, and no further', () => {
  expect(() => verify([view(0, 24), view(24, -24)])).not.toThrow();
  expect(() => verify([view(8, 24)])).toThrow(/view node/);
  expect(() => verify([view(16, -24)])).toThrow(/view node/);
});
