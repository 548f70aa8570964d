import { describe, expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { cost } from '../../support/cost.js';
import { after, expectRefusal, gives, onEachBackend, refuses } from '../../support/expect.js';

const PACKED = [
  ['id', '>u2'],
  ['x', 'f8'],
  ['tag', 'U2'],
];
const GAPPED = { names: ['a', 'b'], formats: ['>i2', 'f4'], offsets: [8, 2], itemsize: 13 };
const table = () =>
  np.array(
    [
      [3, 2.5, 'ab'],
      [1, -1, 'c'],
      [1, -7, ''],
    ],
    PACKED,
  );
const gapped = () =>
  np.array(
    [
      [1, 2],
      [3, 4],
    ],
    np.dtype(GAPPED),
  );
const lists = (records) => records.tolist().map(Object.values);
const positive = (t) => t.at(t.field('x').gt(0));

onEachBackend('records', () => {
  gives([
    [() => table().field('id'), ['uint16', [3, 1, 1]]],
    [() => table().at(1).item(), { id: 1, x: -1, tag: 'c' }],
    [() => lists(positive(table())), [[3, 2.5, 'ab']]],
    [() => lists(positive(table()).astype('f4,i1,U1')), [[3, 2, 'a']]],
    [() => lists(np.compile(positive)(table())), [[3, 2.5, 'ab']]],
    [() => table().at(':0').field('x').sum(), ['float64', 0]],
    [() => lists(after(table(), (t) => t.field(['tag', 'id']).set(0, ['z', 9])))[0], [9, 2.5, 'z']],
    [() => lists(after(table(), (t) => t.field(['id']).set('...', 0)))[1], [0, -1, 'c']],
    [() => table().eq(table().at(1)), ['bool', [false, true, false]]],
    [() => np.argsort(table(), { order: 'id' }), ['int64', [2, 1, 0]]],
    [
      () => lists(np.roll(gapped(), 1)),
      [
        [3, 4],
        [1, 2],
      ],
    ],
    [
      () => lists(gapped().add(gapped())),
      [
        [2, 4],
        [6, 8],
      ],
    ],
    [() => gapped().mean().item(), { a: 2, b: 3 }],
    [
      () =>
        np
          .ones(1, [['p', [['v', 'i1', [2]]]]])
          .field('p')
          .field('v'),
      ['int8', [[1, 1]]],
    ],
    [() => np.ones(1, [[['Title', 'a'], 'i4']]).field('Title'), ['int32', [1]]],
  ]);
  refuses([
    [() => table().field('y'), 'ValueError', 'tag'],
    [() => table().sum(), 'TypeError', 'tag'],
    [() => np.concatenate([table(), gapped()]), 'TypeError'],
    [() => np.from_columns({ a: [1], b: [1, 2] }), 'ValueError', 'one length'],
  ]);

  it.each(['__proto__', 'constructor', 'shape', 'toJSON', '"]);\n//', '0'])('takes %j as a name', (name) => {
    const t = np.array(
      [[1, 2]],
      [
        [name, 'f8'],
        ['other', 'i4'],
      ],
    );
    for (const row of t.rows()) row[name] += row.other;
    expect(t.field(name).mul(2).tolist()).toEqual([6]);
    expect(Object.entries(t.item(0))).toEqual([
      [name, 3],
      ['other', 2],
    ]);
  });

  it('filters and sums fields in one kernel, without a copy', () => {
    const ids = np.arange(20_000);
    const t = np.from_columns({ flag: ids.mod(2).astype('u1'), id: ids, x: ids.mod(10).astype('f8') }).compute();
    const kept = t.field('flag').eq(1).and(t.field('id').lt(1000));
    const { kernelsRun, bytesAllocated } = cost(() => expect(t.at(kept).field('x').sum().item()).toBe(2500));
    expect(kernelsRun).toBe(1);
    expect(bytesAllocated).toBeLessThan(1000);
  });
});

describe('rows', () => {
  it('reads and writes a strided view, and leaves earlier expressions their values', () => {
    const t = table();
    const earlier = t.field('x').mul(2);
    for (const row of t.at('::-2').rows()) [row.x, row.tag] = [row.id * 10, 'long'];
    expect(lists(t)).toEqual([
      [3, 30, 'lo'],
      [1, -1, 'c'],
      [1, 10, 'lo'],
    ]);
    expect(earlier.tolist()).toEqual([5, -2, -14]);
  });

  it('changes nothing when a value is refused', () => {
    const t = table();
    const [row] = t.rows();
    expectRefusal(() => Object.assign(row, { id: 70_000 }), 'OverflowError');
    expect(t.tolist()).toEqual(table().tolist());
  });
  refuses([[() => np.zeros(2).rows(), 'TypeError', 'records']]);
});

onEachBackend('bytes', () => {
  gives([
    [() => np.array([1, 258], 'u2').view('u1,u1').field('f0'), ['uint8', [1, 2]]],
    [() => np.array([1, 258], 'u2').byteswap(), ['uint16', [256, 513]]],
    [() => gapped().byteswap().field('a'), ['int16', [256, 768]]],
    [() => gapped().getfield('u1', 9), ['uint8', [1, 3]]],
    [() => np.frombuffer(Uint8Array.of(9, 1, 0, 0, 2), '>u2', -1, 1), ['uint16', [256, 2]]],
    [() => lists(np.frombuffer(table().tobytes(), PACKED)), lists(table())],
  ]);
  refuses([
    [() => np.zeros(3, 'i4').view('f8'), 'ValueError', '12 bytes'],
    [() => np.zeros([2, 2]).T.view('f4'), 'ValueError', 'contiguous'],
    [() => np.frombuffer(new Uint8Array(9), 'f8'), 'ValueError'],
  ]);
});
