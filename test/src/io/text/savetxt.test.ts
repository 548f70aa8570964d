import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as np from '../../../../src/index.js';
import { gives, refuses, SEEDED } from '../../../support/expect.js';

const saved = (values: np.ArrayLike, options?: np.SavetxtOptions): string =>
  new TextDecoder().decode(np.savetxt(null, values, options));

describe('savetxt', () => {
  gives([
    [() => saved([0.1]), '1.000000000000000056e-01\n'],
    [() => saved([[0.5, 1.5, 2.5, -0.125]], { fmt: '%.0f %.0f %.0e %.2f' }), '0 2 2e+00 -0.12\n'],
    [
      () => saved([[1e22, 250, 1e-5, 100, NaN]], { fmt: '%.1f %.1g %G %#.3g %+06F' }),
      '10000000000000000000000.0 2e+02 1E-05 100. +00NAN\n',
    ],
    [() => saved([[255n, -7n, 65n]], { fmt: ['%#06x', '%-5.2d', '%c'], delimiter: '|' }), '0x00ff|-07  |A\n'],
    [() => saved([{ re: 1, im: -2 }], { fmt: '%.1f' }), ' (1.0-2.0j)\n'],
    [
      () => saved(np.array([[1, 'é', true]], 'i4,U2,?'), { fmt: '%s', header: 'a\nb', footer: 'c' }),
      '# a\n# b\n1 é True\n# c\n',
    ],
    [() => [...np.savetxt(null, ['é'], { fmt: '%s', encoding: 'utf-16' })], [255, 254, 233, 0, 10, 0]],
  ]);
  refuses([
    [() => saved([[1, NaN]], { fmt: '%d' }), 'ValueError', 'row 1, column 2'],
    [() => saved(['a']), 'TypeError', "'%s'"],
    [() => saved([[1, 2, 3]], { fmt: '%d %d' }), 'ValueError', '3 values'],
    [() => saved(['a', 'b€'], { fmt: '%s', encoding: 'latin1' }), 'ValueError', 'line 2, column 2'],
    [() => saved(np.zeros([1, 1, 1])), 'ValueError', '3 dimensions'],
  ]);

  it('writes what loadtxt reads back exactly', () => {
    fc.assert(
      fc.property(fc.array(fc.double(), { minLength: 2 }), (values) => {
        expect(np.loadtxt(np.savetxt(null, values)).tolist()).toEqual(values);
      }),
      SEEDED,
    );
  });
});
