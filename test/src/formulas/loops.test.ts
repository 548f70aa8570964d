import { expect, test } from 'vitest';
import * as np from '../../../src/index.js';
import { onEachBackend } from '../../support/expect.js';

const BODIES = {
  'a for loop': 'let z = 0, n = 0; for (; n < 50 && Math.abs(z) < 2; n++) z = z * z + x / 20; return n',
  'a loop that others must not enter':
    'let n = 0; if (x > 0) while (x !== 1) { x = x % 2 ? 3 * x + 1 : x / 2; n++; } return n',
  'a return inside':
    'if (x < 2) return false; for (let d = 2; d * d <= x; d++) if (x % d === 0) return false; return true',
  'a first return inside': 'for (let d = 1; d < 5; d++) if (x === d) return true; return false',
  'break and continue':
    'let s = 0; for (let i = 0; i < 9; i++) { if (i === x) continue; const t = i * x; if (t > 30) break; s += t; } return s',
  'nested loops':
    'let s = 0; for (let i = 0; i < x; i++) for (let j = 0; ; j++) { if (j > i) break; s += x * j; } return s',
  'do and an endless for': 'do x -= 3; while (x > 0); for (;;) { if (x > 4) return x; x += 2; }',
};

onEachBackend('loops in vectorize', () => {
  test.each(Object.entries(BODIES))('%s compiles, and keeps its meaning', (_, body) => {
    const fn = new Function('x', body);
    const x = np.arange(-10, 31);
    const result = np.vectorize(fn)(x);
    expect(result.explain()).toContain('1 kernel');
    expect(result.tolist()).toEqual(x.tolist().map((each) => fn(each)));
    expect(np.vectorize(fn)(7).item()).toBe(fn(7));
  });
});
