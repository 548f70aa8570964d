import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { agrees } from '../../support/agrees.js';
import { refuses, SEEDED } from '../../support/expect.js';

const S = np.strings;

// The expected values are NumPy's.
agrees([
  [() => S.lower(['ΟΔΟΣ', 'İx', 'AB']), ['U', ['οδος', 'i̇x', 'ab']]],
  [() => S.title(["it's a dog", 'ǆa', 'x1y']), ['U', ["It'S A Dog", 'ǅa', 'X1Y']]],
  [() => S.capitalize(['hELLO wORLD', 'ßa', '']), ['U', ['Hello world', 'Ssa', '']]],
  [() => S.str_len(['a😀', '', 'a b ']), ['int64', [2, 0, 4]]],
  [() => S.center(['a', 'ab', 'abcdef'], 5, '*'), ['U', ['**a**', '**ab*', 'abcdef']]],
  [() => S.center(['a', 'ab'], 4, '😀'), ['U', ['😀a😀😀', '😀ab😀']]],
  [() => S.ljust(['a', 'ab'], [3n, 1n], '.'), ['U', ['a..', 'ab']]],
  [() => S.rjust(['a', 'ab'], 3), ['U', ['  a', ' ab']]],
  [() => S.zfill(['-1', '+', 'ab', ''], 4), ['U', ['-001', '+000', '00ab', '0000']]],
  [() => S.strip([' a\t\n', '\u001cb\u0085', '\ufeffc']), ['U', ['a', 'b', '﻿c']]],
  [() => S.lstrip(['xxayx', 'yb'], 'xy'), ['U', ['ayx', 'b']]],
  [() => S.rstrip(['xxayx', 'yb'], ['x', '']), ['U', ['xxay', 'yb']]],
  [() => S.replace(['aaa', 'bab'], 'a', '$&', 2), ['U', ['$&$&a', 'b$&b']]],
  [() => S.replace(['a😀', ''], '', '-'), ['U', ['-a-😀-', '-']]],
  [() => S.count(['aaaa', '😀', ''], 'aa'), ['int64', [2, 0, 0]]],
  [() => S.count(['aaaa', '😀', ''], ''), ['int64', [5, 2, 1]]],
  [() => S.count(['abab'], '', 5), ['int64', [0]]],
  [() => S.find(['😀ab', 'b'], 'b'), ['int64', [2, 0]]],
  [() => S.find(['abab'], 'ab', -3), ['int64', [2]]],
  [() => S.rfind(['abab', 'x'], 'ab', 0, -1), ['int64', [0, -1]]],
  [() => S.find(['ab'], '', [2n, 3n]), ['int64', [2, -1]]],
  [() => S.rindex(['abab'], 'b'), ['int64', [3]]],
  [() => S.startswith(['abc', 'b'], 'b', 1), ['bool', [true, false]]],
  [() => S.endswith(['abc', 'b'], 'b', 0, 2), ['bool', [true, true]]],
  [
    () => S.partition(['a=b=c', 'd'], '='),
    [
      ['U', ['a', 'd']],
      ['U', ['=', '']],
      ['U', ['b=c', '']],
    ],
  ],
  [
    () => S.rpartition(['a=b=c', 'd'], '='),
    [
      ['U', ['a=b', '']],
      ['U', ['=', '']],
      ['U', ['c', 'd']],
    ],
  ],
  [() => S.multiply(['ab', 'c'], [2n, -1n]), ['U', ['abab', '']]],
  [() => S.expandtabs(['a\tb', 'ab\n\tc'], 4), ['U', ['a   b', 'ab\n    c']]],
  [() => S.slice(['abcdef', '😀x'], 1, 5, 2), ['U', ['bd', 'x']]],
  [() => S.slice(['abc', '😀x'], null, null, -1), ['U', ['cba', 'x😀']]],
  [() => S.slice(['abc'], 2), ['U', ['ab']]],
  [() => S.isalpha(['é', 'a1', '']), ['bool', [true, false, false]]],
  [() => S.isalnum(['a1', '½', '_']), ['bool', [true, true, false]]],
  [() => S.isdigit(['²', '12', '½', '①']), ['bool', [true, true, false, true]]],
  [() => S.isdecimal(['²', '٣', '']), ['bool', [false, true, false]]],
  [() => S.isnumeric(['½', '五', 'a']), ['bool', [true, true, false]]],
  [() => S.isspace([' \t', '', '\u001f', '\ufeff']), ['bool', [true, false, true, false]]],
  [() => S.istitle(['Ab Cd', 'AB', '1']), ['bool', [true, false, false]]],
  [() => S.islower(['a1', '1', 'aB']), ['bool', [true, false, false]]],
  [() => S.isupper(['A1', '1', 'aB']), ['bool', [true, false, false]]],
  [() => S.encode(['é'], 'utf-8'), ['S', ['Ã©']]],
  [() => S.decode(S.encode(['é😀'], 'utf-8'), 'utf-8'), ['U', ['é😀']]],
  [() => S.upper(S.encode(['éa'], 'latin-1')), ['S', ['éA']]],
  [() => S.add(['a', 'bc'], 'x'), ['U', ['ax', 'bcx']]],
  [() => S.equal(['a '], 'a'), ['bool', [false]]],
  [() => np.char.equal(['a '], 'a'), ['bool', [true]]],
  [() => np.char.partition(['a=b'], '='), ['U', [['a', '=', 'b']]]],
  [() => np.char.join('-', ['abc', 'd']), ['U', ['a-b-c', 'd']]],
  [() => np.char.compare_chararrays(['a ', 'b'], ['a', 'a'], '>', true), ['bool', [false, true]]],
]);

refuses([
  [() => S.index(['ab'], 'z'), 'ValueError'],
  [() => S.center(['a'], 3, 'xy'), 'TypeError'],
  [() => S.partition(['a'], ''), 'ValueError'],
  [() => S.slice(['a'], 0, 1, 0), 'ValueError'],
  [() => S.upper([1, 2]), 'TypeError'],
]);

it('finds and replaces by code points', () => {
  const text = (minLength: number, maxLength: number) =>
    fc.string({ unit: fc.constantFrom('a', 'b', '😀'), minLength, maxLength });
  fc.assert(
    fc.property(text(0, 8), text(1, 2), (whole, part) => {
      const pieces = whole.split(part);
      expect(S.find([whole], part).tolist()).toEqual([pieces.length > 1 ? [...pieces[0]].length : -1]);
      expect(S.replace([whole], part, 'xyz').tolist()).toEqual([pieces.join('xyz')]);
    }),
    SEEDED,
  );
});
