import { afterEach, expect, test } from 'vitest';
import { get_printoptions, type PrintOptions, set_printoptions } from '../../../../src/array/printing/options.js';

const defaults = get_printoptions();
afterEach(() => set_printoptions(defaults));

test('options that are absent, null or undefined keep their values', () => {
  set_printoptions({ precision: 3, sign: '+' });
  set_printoptions({ precision: null, sign: undefined, suppress: true });
  expect(get_printoptions()).toEqual({ ...defaults, precision: 3, sign: '+', suppress: true });
});

test('get_printoptions gives a copy', () => {
  get_printoptions().precision = 1;
  expect(get_printoptions().precision).toBe(8);
});

test.each<[unknown, string, string]>([
  [3, 'TypeError', 'takes an object such as { precision: 3 }, but got 3'],
  [null, 'TypeError', 'but got null'],
  [{ precision: 2, digits: 3 }, 'TypeError', "no print option 'digits'; use one of precision, threshold"],
  [{ toString: 3 }, 'TypeError', "no print option 'toString'"],
  [{ precision: 2.5 }, 'TypeError', 'precision must be a whole number from 0 to 10000, but got 2.5'],
  [{ precision: -1 }, 'ValueError', 'but got -1'],
  [{ precision: 1e9 }, 'ValueError', 'from 0 to 10000'],
  [{ threshold: NaN }, 'ValueError', 'Infinity to show them all'],
  [{ threshold: '5' }, 'TypeError', "but got '5'"],
  [{ edgeitems: Infinity }, 'ValueError', 'edgeitems must be a whole number'],
  [{ linewidth: -1 }, 'ValueError', 'Infinity for no wrapping'],
  [{ suppress: 1 }, 'TypeError', 'true or false'],
  [{ nanstr: null, infstr: 0 }, 'TypeError', 'infstr must be a string'],
  [{ linewidth: 20, sign: '' }, 'ValueError', "one of '-', '+', ' '"],
  [{ floatmode: 'exact' }, 'ValueError', "'unique', 'fixed', but got 'exact'"],
])('%o is refused and changes nothing', (options, name, message) => {
  expect(() => set_printoptions(options as PrintOptions)).toThrow(
    expect.objectContaining({ name, message: expect.stringContaining(message) }),
  );
  expect(get_printoptions()).toEqual(defaults);
});
