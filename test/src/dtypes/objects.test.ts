import { expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { runScript } from '../../support/cost.js';
import { gives, onEachBackend, refuses } from '../../support/expect.js';

onEachBackend('objects', () => {
  it('moves objects without copying them', () => {
    const [a, b] = [new Map(), () => 1];
    const moved = np.concatenate([np.array([a, b], 'O').at('::-1'), np.array([null], 'O')]).tolist();
    expect(moved.map((each) => [a, b, null].indexOf(each))).toEqual([1, 0, 2]);
  });
  gives([
    [() => np.array([1, 2.5], 'O').add(1), ['object', [2, 3.5]]],
    [() => np.sort(np.array(['b', 'a'], 'O')), ['object', ['a', 'b']]],
    [() => np.frompyfunc((a, b) => `${a}:${b}`, 2, 1)([1, 2], 7), ['object', ['1:7', '2:7']]],
  ]);
  refuses([
    [() => np.sort(np.array([1, 'a'], 'O')), 'TypeError', 'no order'],
    [() => np.array([1], 'O').view('u8'), 'TypeError', 'no bytes'],
  ]);
});

it('keeps objects alive for as long as an array holds them', () => {
  const script = `
    const fresh = (n) => np.array([{ n }, { n: n + 1 }], 'O');
    const written = np.empty(2, 'O');
    written.set(0, { n: 1 });
    written.set('1:', fresh(2).at(':1'));
    const table = np.zeros(1, [['o', 'O'], ['x', 'f8']]);
    for (const row of table.rows()) row.o = { n: 3 };
    const held = [written, table.copy().compute().field('o'), fresh(3).at([1]).compute(), np.tile(fresh(5), 1),
      np.compile((a) => a.at('::-1').copy())(fresh(7)), np.from_columns({ o: fresh(9) }).compute().field('o')];
    table.dispose();
    for (let round = 0; round < 3; round++) {
      gc();
      await new Promise((resolve) => setTimeout(resolve));
      fresh(-1);
    }
    console.log(held.flatMap((a) => a.tolist().map(({ n }) => n)).join());`;
  expect(runScript(script, ['--expose-gc'])).toBe('1,2,3,4,5,6,8,7,9,10');
});
