import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { gives, onEachBackend, refuses, SEEDED } from '../../support/expect.js';

const days = () => np.array(['2024-02-28', '1969-12-31', 'NaT'], 'M8[D]');
const text = (dates) => dates.astype('U').tolist();

onEachBackend('dates and durations', () => {
  gives([
    [() => text(days().add(2)), ['2024-03-01', '1970-01-02', 'NaT']],
    [() => text(days().astype('M8[M]')), ['2024-02', '1969-12', 'NaT']],
    [() => text(days().add(np.timedelta64(90, 'm'))), ['2024-02-28T01:30', '1969-12-31T01:30', 'NaT']],
    [() => days().sub(np.datetime64('1970')), ['timedelta64[D]', [19781, -1, null]]],
    [() => days().eq(days()), ['bool', [true, true, false]]],
    [() => text(np.sort(days().at('::-1'))), ['1969-12-31', '2024-02-28', 'NaT']],
    [() => [days().max(), np.nanmax(days())].map(text), ['NaT', '2024-02-28']],
    [() => np.array([7, -7, null], 'm8[s]').div(2), ['timedelta64[s]', [3, -3, null]]],
    [() => text(np.arange('1900-02-28', '1900-03-02', { dtype: 'M8[D]' })), ['1900-02-28', '1900-03-01']],
  ]);
  refuses([
    [() => days().add(days()), 'TypeError'],
    [() => days().add(np.timedelta64(1, 'M')), 'TypeError', 'months'],
  ]);

  it('casts between calendar units as Date does', () => {
    const instants = fc.array(fc.integer({ min: -1e14, max: 1e14 }), { minLength: 1, maxLength: 30 });
    fc.assert(
      fc.property(instants, (times) => {
        const dates = times.map((time) => new Date(time));
        const floored = (unit) => np.array(dates).astype(`M8[${unit}]`).astype('M8[ms]').tolist();
        const midnights = dates.map((date) => new Date(new Date(date).setUTCHours(0, 0, 0, 0)));
        expect(floored('D')).toEqual(midnights);
        expect(floored('M')).toEqual(midnights.map((date) => new Date(new Date(date).setUTCDate(1))));
        expect(floored('Y')).toEqual(midnights.map((date) => new Date(new Date(date).setUTCMonth(0, 1))));
      }),
      SEEDED,
    );
  });

  it('finds the month of every day in 400 years', () => {
    const months = np.arange(-146_097, 0).astype('M8[D]').astype('M8[M]').astype('i8').tolist();
    const monthOf = (date) => (date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth();
    expect(months.findIndex((month, at) => month !== monthOf(new Date((at - 146_097) * 864e5)))).toBe(-1);
  });
});
