import { once } from 'node:events';
import { MessageChannel } from 'node:worker_threads';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { gives, grid, refuses, SEEDED } from '../../support/expect.js';

describe('scijs', () => {
  it('reads what the strides say, and refuses what lies outside the data', () => {
    const data = Int32Array.from({ length: 24 }, (_, at) => at);
    const [extent, step] = [fc.integer({ min: 1, max: 4 }), fc.integer({ min: -5, max: 5 })];
    const holds = (shape, stride, offset) => {
      const rows = Array.from({ length: shape[0] }, (_, i) =>
        Array.from({ length: shape[1] }, (_, j) => data[offset + i * stride[0] + j * stride[1]]),
      );
      const read = () => np.from_scijs({ data, shape, stride, offset }).tolist();
      if (rows.flat().includes(undefined)) expect(read).toThrow('reach from element');
      else expect(read()).toEqual(rows);
    };
    fc.assert(fc.property(fc.tuple(extent, extent), fc.tuple(step, step), fc.nat(24), holds), SEEDED);
  });

  it('writes through to a typed array', () => {
    const data = new Float32Array(5).subarray(1);
    np.from_scijs({ data, shape: [2], stride: [-2], offset: 3 }).set('...', [1, 2]);
    expect([...data]).toEqual([0, 2, 0, 1]);
  });

  const data = new Float64Array(4);
  gives([
    [() => np.from_scijs({ data: [1, 2], shape: [2, 1] }), ['float64', [[1], [2]]]],
    [() => np.from_scijs({ data: [], shape: [0, 3] }), ['float64', [], [0, 3]]],
    [
      () => np.to_scijs(grid(2, 2).astype('>i2').T),
      { data: Int16Array.of(0, 2, 1, 3), shape: [2, 2], stride: [2, 1], offset: 0 },
    ],
  ]);
  refuses([
    [() => np.from_scijs(null), 'TypeError', 'shape'],
    [() => np.from_scijs({ data, shape: [2], stride: [0.5] }), 'TypeError'],
    [() => np.from_scijs({ data, shape: [2, 2], stride: [1] }), 'ValueError', '2 strides'],
    [() => np.from_scijs({ data, shape: [2, 2], stride: [1, 1] }).set('...', 1), 'ValueError', 'read-only'],
    [() => np.to_scijs(np.zeros(1, 'c8')), 'TypeError', 'complex64'],
  ]);
});

describe('messages', () => {
  async function posted(a) {
    const { port1, port2 } = new MessageChannel();
    const { message, transfer } = np.to_message(a);
    port1.postMessage(message, transfer);
    const [received] = await once(port2, 'message');
    port1.close();
    expect(message.data.byteLength).toBe(0);
    return np.from_message(received);
  }

  it.each(
    [
      ...'? i1 >u2 i8 f2 f8 c8 S3 U4 V8 M8[D] m8[25us]'.split(' '),
      [
        [['title', 'p'], 'f4', [2]],
        ['q', [['n', '>i2']], [3]],
      ],
      { names: ['a', 'b'], formats: ['i4', 'i2'], offsets: [2, 0], itemsize: 8 },
      np.dtype('u1,f8', { align: true }),
    ].map((spec) => np.dtype(spec)),
  )('carries %s', async (dtype) => {
    const whole = grid(2, 3).astype(dtype);
    for (const a of [whole, whole.T, whole.at(1, 1), whole.at(':0')]) {
      const back = await posted(a);
      expect(back.dtype).toBe(a.dtype);
      expect([back.shape, back.tolist()]).toEqual([a.shape, a.tolist()]);
    }
  });

  it('carries a mask and a fill value', async () => {
    const back = await posted(np.ma.array([1, 2], { mask: [true, false], fill_value: 9 }));
    expect(back.filled().tolist()).toEqual([9, 2]);
  });

  refuses([
    [() => np.to_message(np.zeros(1, 'i4,O')), 'TypeError', 'objects'],
    [() => np.from_message({ dtype: 'O', shape: [1], data: new ArrayBuffer(8) }), 'TypeError', 'objects'],
    [() => np.from_message({ dtype: 'f8', shape: [2], data: new ArrayBuffer(8) }), 'ValueError', '16 bytes'],
    [() => np.from_message({ dtype: 'f8', shape: [1], data: [1] }), 'TypeError', 'ArrayBuffer'],
    [() => np.from_message(undefined), 'TypeError', 'to_message'],
  ]);
});
