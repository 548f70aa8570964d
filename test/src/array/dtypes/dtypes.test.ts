// The expected values in the tables are those of NumPy 2.4.
import * as np from '../../../../src/index.js';
import { gives, onEachBackend, refuses } from '../../../support/expect.js';

onEachBackend('spelling', () => {
  gives([
    [
      () => ['?', 'b', 'B', 'h', 'u2', 'i', 'I', 'int', 'u8', 'half', 'f', 'double'].map((code) => np.dtype(code).name),
      [
        'bool',
        'int8',
        'uint8',
        'int16',
        'uint16',
        'int32',
        'uint32',
        'int64',
        'uint64',
        'float16',
        'float32',
        'float64',
      ],
    ],
    [
      () => [np.bool, np.int8, np.int16, np.int32, np.int64].map((type) => np.dtype(type).str),
      ['|b1', '|i1', '<i2', '<i4', '<i8'],
    ],
    [
      () =>
        [np.uint8, np.uint16, np.uint32, np.uint64, np.float16, np.float32, np.float64].map(
          (type) => np.dtype(type).str,
        ),
      ['|u1', '<u2', '<u4', '<u8', '<f2', '<f4', '<f8'],
    ],
    [
      () => [np.dtype('>u2')].flatMap((type) => [type.name, type.str, type.kind, type.itemsize, type.byteorder]),
      ['uint16', '>u2', 'u', 2, '>'],
    ],
    [() => np.dtype(null).name, 'float64'],
    [() => np.array([1, 258], '>u2').add(1), ['uint16', [2, 259]]],
    [() => np.array([0.1, 65504, 1e5]).astype('f2'), ['float16', [0.0999755859375, 65504, Infinity]]],
  ]);
  refuses([[() => np.dtype('float33'), 'TypeError', 'float33']]);
});

onEachBackend('promotion', () => {
  gives([
    [
      () => ['i1', 'i2', 'u8', 'f2', 'bool'].map((type) => np.promote_types('u1', type).name),
      ['int16', 'int16', 'uint64', 'float16', 'uint8'],
    ],
    [() => ['u4', 'u8', 'f4'].map((type) => np.promote_types('i4', type).name), ['int64', 'float64', 'float64']],
    [() => np.result_type(np.zeros(1, 'i1'), 'u1', 3).name, 'int16'],
    [() => np.result_type('f4', 2.5).name, 'float32'],
    [
      () => [np.can_cast('i4', 'f8'), np.can_cast('i4', 'f4'), np.can_cast('f8', 'f4', 'same_kind')],
      [true, false, true],
    ],
    [
      () => [
        np.can_cast('>i4', '<i4', { casting: 'equiv' }),
        np.can_cast('>i4', '<i4', 'no'),
        np.can_cast('f8', 'u1', 'unsafe'),
      ],
      [true, false, true],
    ],
    [() => np.array([1, 2], 'i4').mul(2), ['int32', [2, 4]]],
    [() => np.array([1, 2], 'i4').mul(2.5), ['float64', [2.5, 5]]],
    [() => np.array([1, 2], 'f4').mul(2.5), ['float32', [2.5, 5]]],
    [() => np.array([1, 2], 'f4').mul([2]), ['float64', [2, 4]]],
    [() => np.array([200], 'u1').add(100), ['uint8', [44]]],
    [() => np.array([200], 'u1').lt(300), ['bool', [true]]],
  ]);
  refuses([
    [() => np.zeros(1, 'u1').add(300), 'OverflowError', '300', 'uint8'],
    [() => np.result_type(), 'ValueError'],
  ]);
});
