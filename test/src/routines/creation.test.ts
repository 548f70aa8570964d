import * as np from '../../../src/index.js';
import { gives, refuses } from '../../support/expect.js';

gives([
  [
    () => np.mgrid('0:2, 1:3'),
    [
      'int64',
      [
        [
          [0, 0],
          [1, 1],
        ],
        [
          [1, 2],
          [1, 2],
        ],
      ],
    ],
  ],
  [() => np.mgrid('0:1:3j'), ['float64', [0, 0.5, 1]]],
  [
    () => np.ogrid('0:2', '0:1:2j'),
    [
      ['float64', [[0], [1]]],
      ['float64', [[0, 1]]],
    ],
  ],
]);

refuses([[() => np.mgrid(3), 'TypeError', 'ranges']]);
