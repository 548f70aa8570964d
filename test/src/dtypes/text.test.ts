import * as np from '../../../src/index.js';
import { gives, onEachBackend, refuses } from '../../support/expect.js';

const fruit = () => np.array(['pear', 'fig', '😀', '', 'ﬁ']);

onEachBackend('text', () => {
  gives([
    [() => fruit().lt('g'), ['bool', [false, true, false, true, false]]],
    [() => np.sort(fruit()).tolist(), ['', 'fig', 'pear', 'ﬁ', '😀']],
    [() => fruit().astype('>U1').tolist(), ['p', 'f', '😀', '', 'ﬁ']],
    [() => np.concatenate([fruit(), ['quince']]).dtype.str, '<U6'],
    [() => fruit().at(':2').add('s').tolist(), ['pears', 'figs']],
    [() => np.array([' 1 ', '1_0']).astype('i4'), ['int32', [1, 10]]],
    [() => np.array([1, 0.1, NaN], 'f4').astype('U').tolist(), ['1.0', '0.1', 'nan']],
    [() => np.array(['0', '']).astype('?'), ['bool', [true, false]]],
  ]);
  refuses([
    [() => fruit().mul(2.5), 'TypeError'],
    [() => fruit().astype('f8'), 'ValueError', 'pear'],
    [() => fruit().astype('S4').tolist(), 'ValueError', 'ASCII'],
  ]);
});
