import * as np from '../../../src/index.js';
import { gives, onEachBackend } from '../../support/expect.js';

const table = () =>
  np.array(
    [
      [0, ''],
      [0, 'a'],
      [2, ''],
    ],
    'i4,U1',
  );

onEachBackend('other dtypes as numbers', () =>
  gives([
    [() => np.count_nonzero(table()), ['int64', 2]],
    [() => np.flatnonzero(table()), ['int64', [1, 2]]],
    [() => np.eye(1, { dtype: 'U2' }).tolist(), [['1']]],
    [
      () => np.divmod(np.timedelta64(7, 's'), np.timedelta64(2, 's')),
      [
        ['int64', 3],
        ['timedelta64[s]', 1],
      ],
    ],
  ]),
);
