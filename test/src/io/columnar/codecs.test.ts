import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Output } from '../../../../src/io/columnar/codecs/output.js';
import { decodeZstd } from '../../../../src/io/columnar/codecs/zstd.js';
import { overwritten, singleFaults } from '../../../support/damage.js';
import { SEEDED } from '../../../support/expect.js';

const TEXT = new TextEncoder().encode(
  Array.from({ length: 150 }, (_, row) => `${(row * row) % 97} bottles, row ${row % 13}\n`).join(''),
);
/** `TEXT` from libzstd at level 19. */
const PACKED = Buffer.from(
  'KLUv/WCWCRUJANbSKhSwJx0AjYhGHgaolDKllCQHRFzdCSsAIgAiAMWQLvkoMkM2HZuMYhw1GtSPqY6fw5bRb7CGdGyjACQKBkDgMCAgEAUB' +
    'oAjcTj9VeJapxsPheGpMrNOE1P80Zu5FUhONmAq32FX7omUB1FdPy1cr1vosZ7UfsTIyMoqLLGaMfrXFtgqTP0JUixTtDjUeDsdTY2KdJqT+' +
    'p5l7kdREI6bCLa7aomXFkC75KFPhAoCSqCE4+Gp/A2ArSaHGEfwZgvX9z1xnjbwocm7Ok8NaeE57z7cLbrti75taoaMaYoOIerH2jE21vz6I' +
    'O45C0OQdkuPUpQ4oCK3THCSgRVeYmdA9DfzGf0cWuKtdNLD3q/YBlX1UzH6h+0Nwfw29U2RC668C',
  'base64',
);
const MARK = [0x28, 0xb5, 0x2f, 0xfd];

it('a repeat may overlap itself, and outgrow the first room', () =>
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 1, maxLength: 70 }), fc.nat(300), (start, length) => {
      const output = new Output(start.length + length, 1);
      output.add(start, 0, start.length);
      output.repeat(start.length, length);
      expect([...output.finish()]).toEqual(
        Array.from({ length: start.length + length }, (_, at) => start[at % start.length]),
      );
      expect(() => output.repeat(1, 1)).toThrow('more than its stated size');
    }),
    SEEDED,
  ));

describe('Zstandard', () => {
  it('joins frames, and passes those that are to be skipped', () => {
    const skipped = [0x53, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 9, 9];
    // It has the largest window, and then blocks of two bytes as they are and of one byte three times.
    const simple = [...MARK, 0, 0xff, 0x10, 0, 0, 1, 2, 0x1b, 0, 0, 7];
    const frames = Uint8Array.from([...PACKED, ...skipped, ...simple]);
    expect([...decodeZstd(frames, 1 << 20)]).toEqual([...TEXT, 1, 2, 7, 7, 7]);
  });

  it('stops a block that claims gigabytes of repeats', () => {
    // One literal, and 98,047 sequences whose codes each have one symbol: for matches, the longest.
    const block = [0x08, 7, 255, 255, 255, 0x54, 1, 0, 52, ...Array(100).fill(255)];
    const frame = [...MARK, 0, 0, ((block.length << 3) | 5) & 255, block.length >> 5, 0, ...block];
    expect(() => decodeZstd(Uint8Array.from(frame), 1 << 20)).toThrow('contradicts itself');
  });
});

it('damaged Zstandard never gives more than its stated size', () => {
  const sizes = [...singleFaults(PACKED), ...overwritten(PACKED)].map((bytes) => {
    try {
      return decodeZstd(bytes, TEXT.length).length;
    } catch {
      return -1;
    }
  });
  expect([Math.min(...sizes), Math.max(...sizes)]).toEqual([-1, TEXT.length]);
});
