import { expect, it } from 'vitest';
import { canCast, promote } from '../../../compiler/types/promotion.js';
import { dtype } from '../../../src/index.js';
import { expectRefusal } from '../../support/expect.js';

const NUMBERS = '? i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 c8 c16'.split(' ').map((name) => dtype(name));
const CASTINGS = ['no', 'equiv', 'safe', 'same_kind', 'unsafe'] as const;

it('promotes two numbers, in either order, to a dtype that holds both', () => {
  for (const a of NUMBERS)
    for (const b of NUMBERS) {
      expect(promote([a, b])).toBe(promote([b, a]));
      expect(canCast(a, promote([a, b]), 'safe')).toBe(true);
    }
});

it.each([
  ['i2', 'c8', 'c8'],
  ['i4', 'c8', 'c16'],
  ['S3', 'U2', 'U3'],
  ['i4', 'U3', 'U11'],
  ['M8[Y]', 'M8[s]', 'M8[s]'],
  ['m8[15m]', 'm8[10m]', 'm8[5m]'],
  ['i4', 'm8[s]', 'm8[s]'],
  ['U3', 'O', 'O'],
  ['i2,f8', 'i4,f4', 'i4,f8'],
])('promotes %s and %s to %s', (a, b, common) => expect(promote([dtype(a), dtype(b)])).toBe(dtype(common)));

it.each([
  ['f8', 'M8[s]'],
  ['m8[M]', 'm8[D]'],
  ['i4,f8', 'f8'],
])('finds nothing common to %s and %s', (a, b) => expectRefusal(() => promote([dtype(a), dtype(b)]), 'TypeError'));

it.each([
  ['>i4', 'i4', 'equiv'],
  ['c16', 'c8', 'same_kind'],
  ['c8', 'f8', 'unsafe'],
  ['i1', 'U4', 'safe'],
  ['i4', 'V4', 'safe'],
  ['f8', 'V4', 'unsafe'],
  ['M8[D]', 'M8[s]', 'safe'],
  ['M8[s]', 'M8[Y]', 'same_kind'],
  ['m8[M]', 'm8[D]', 'unsafe'],
  ['i2,f4', 'i4,f8', 'safe'],
  ['i4,f8', 'f8', undefined],
])('casts %s to %s by the rule %s', (from, to, least) =>
  expect(CASTINGS.find((casting) => canCast(dtype(from), dtype(to), casting))).toBe(least),
);
