import * as np from '../../../src/index.js';
import { agrees } from '../../support/agrees.js';
import { refuses } from '../../support/expect.js';

const days = (...dates: string[]) => np.array(dates, 'M8[D]');

// The expected values are NumPy's.
agrees([
  [() => np.is_busday(days('2024-02-29', '2024-03-02', '1969-12-28', 'NaT')), ['bool', [true, false, false, false]]],
  [() => np.is_busday(days('2024-03-01', '2024-03-02'), 'Sat Sun'), ['bool', [false, true]]],
  [() => np.is_busday(days('2024-03-01', '2024-03-04'), { holidays: ['2024-03-01'] }), ['bool', [false, true]]],
  [() => np.busday_count('2024-01-01', '2025-01-01'), ['int64', 262]],
  [() => np.busday_count('2024-03-09', '2024-03-04'), ['int64', -4]],
  [() => np.busday_count('2024-03-08', '2024-03-03'), ['int64', -5]],
  [() => np.busday_count('2024-01', '2024-02', '1010100', ['2024-01-01', '2024-01-01', '2024-01-02']), ['int64', 13]],
  [
    () => np.busday_offset('2024-03-01', [1n, -1n, 10n]).astype('U10'),
    ['U', ['2024-03-04', '2024-02-29', '2024-03-15']],
  ],
  [() => np.busday_offset('2024-03-30', 0, 'forward').astype('U10'), ['U', '2024-04-01']],
  [() => np.busday_offset('2024-03-30', 0, 'modifiedfollowing').astype('U10'), ['U', '2024-03-29']],
  [() => np.busday_offset('2024-06-01', 1, 'modifiedpreceding').astype('U10'), ['U', '2024-06-04']],
  [() => np.busday_offset('2024-03-30', 1, 'nat').astype('U10'), ['U', 'NaT']],
  [
    () => np.busday_offset('1969-12-27', -3, 'backward', { holidays: ['1969-12-25'] }).astype('U10'),
    ['U', '1969-12-22'],
  ],
  [() => np.busday_offset('2024-05', 1, 'forward', 'Sun').astype('U10'), ['U', '2024-05-12']],
]);

refuses([
  [() => np.busday_offset('2024-03-30', 1), 'ValueError'],
  [() => np.busday_count('NaT', '2024-03-30'), 'ValueError'],
  [() => np.is_busday('2024-03-30', '0000000'), 'ValueError'],
  [() => np.is_busday('2024-03-30', 'Mo'), 'ValueError'],
]);
