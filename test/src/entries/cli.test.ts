import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterEach, describe, expect, it, vi } from 'vitest';
import * as np from '../../../src/index.js';
import { temporaryFolder } from '../../support/folder.js';

const { run } = await import('../../../src/entries/cli/run.js');
const { folder } = temporaryFolder();
const at = (name) => join(folder, name);

function written(name, text) {
  writeFileSync(at(name), text);
  return at(name);
}

async function numfuse(...args) {
  const spies = [process.stdout, process.stderr].map((stream) => vi.spyOn(stream, 'write').mockReturnValue(true));
  const status = await run(args);
  const [out, err] = spies.map((spy) => spy.mock.calls.map(([text]) => text).join(''));
  for (const spy of spies) spy.mockRestore();
  return { status, out: out.replace(/ +/g, ' '), err };
}

const [matrix, archive] = [at('matrix.npy'), at('both.npz')];
np.save(matrix, [
  [1, 10],
  [3, NaN],
  [5, 30],
]);
np.savez_compressed(archive, { a: [1, 2], b: [10, 20] });
const sales = written('sales.csv', 'day,item,price\n2024-01-02,tea,1.5\n2024-01-01,jam,\n,tea,2.5\n');

afterEach(() => {
  vi.restoreAllMocks();
  np.configure({ blockBytes: null });
});

describe('info', () => {
  it('gives the statistics of each column of a matrix, without NaN', async () => {
    const { out, status } = await numfuse('info', matrix);
    expect(status).toBe(0);
    for (const line of ['shape (3, 2)', 'dtype float64', '[ 3. nan]', '1 float64 2 1 10.0 30.0 20 10'])
      expect(out).toContain(line);
  });

  it('describes a table', async () => {
    const { out } = await numfuse('info', sales);
    for (const line of [
      '2024-01-01 jam nan',
      'day datetime64[D] 2 1 2024-01-01 2024-01-02',
      'price float64 2 1 1.5 2.5 2 0.5',
    ])
      expect(out).toContain(line);
  });

  it('describes each array of an archive, whatever its dtype and shape', async () => {
    const arrays = ['?', 'u8', 'f2', 'c8', 'S2', 'V2', 'm8[s]', 'i4,2f4'].flatMap((dtype) =>
      [[], [0], [0, 2], [2, 0], [2, 2], [12]].map((shape) => np.zeros(shape, dtype)),
    );
    np.savez(at('kinds.npz'), ...arrays);
    const { out, err } = await numfuse('info', at('kinds.npz'));
    expect([err, out.match(/^shape/gm).length]).toEqual(['', arrays.length]);
  });

  it('reads records on disk once, and finds what it finds in memory', async () => {
    const n = np.arange(30_000);
    const table = np.from_columns({
      n,
      x: np.where(n.lt(12_000), NaN, np.sqrt(n)),
      day: n.astype('M8[D]'),
      odd: n.mod(2).eq(1),
    });
    np.save(at('table.npy'), table);
    np.savez(at('table.npz'), { table });
    np.configure({ blockBytes: 8192 });
    const before = np.stats().bytesRead;
    const { out } = await numfuse('info', at('table.npy'));
    expect(np.stats().bytesRead - before).toBeLessThan(1.5 * table.nbytes);
    expect(out).toContain('x float64 18000 12000');
    expect((await numfuse('info', at('table.npz'))).out).toContain(out);
  });

  it('spells out control characters', async () => {
    const file = written('escapes.csv', 'a\x1b[2J,b\n\x1b]0;x\x07\x9b\u202e,1\n');
    for (const args of [
      ['info', file],
      ['eval', 't["nothing"]', `t=${file}`],
    ]) {
      const { out, err } = await numfuse(...args, '--header', '0');
      expect(out + err).toContain('[2J');
      expect((out + err).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    }
  });

  it('names the flag that settles an ambiguity, and takes it', async () => {
    const file = written('doubt.csv', 'n;d\n1,234;03/04/2024\n');
    expect((await numfuse('info', file)).err).toContain("--decimal ','");
    expect((await numfuse('info', file, '--decimal', ',', '--dayfirst', 'd=true')).out).toContain('1.234 2024-04-03');
  });
});

describe('eval', () => {
  it('computes over files of each format', async () => {
    const files = [`m=${matrix}`, `a=${archive}`, `x=${archive}:b`, `t=${sales}`];
    expect((await numfuse('eval', 'm[0] + a + x + nansum(t.price)', ...files)).out).toBe('[16. 36.]\n');
  });

  it('explains, and saves in each format', async () => {
    for (const name of ['out.npy', 'out.npz', 'out.csv'])
      expect((await numfuse('eval', 'm[:1] * 2', `m=${matrix}`, '--out', at(name), '--explain')).out).toContain(
        'kernel',
      );
    expect(np.load(at('out.npy')).tolist()).toEqual([[2, 20]]);
    expect(np.load(at('out.npz')).get('result').tolist()).toEqual([[2, 20]]);
    expect(readFileSync(at('out.csv'), 'utf8')).toBe('f0,f1\n2.0,20.0\n');
  });

  it('replaces an input only when the run succeeds', async () => {
    np.configure({ blockBytes: 256 });
    const [file, counts] = [at('own.npy'), np.arange(2000)];
    np.save(file, counts);
    expect((await numfuse('eval', 'x[x + 1]', `x=${file}`, '--out', file)).status).toBe(1);
    expect(np.array_equal(np.load(file), counts)).toBe(true);
    expect((await numfuse('eval', 'x[::-1] + x', `x=${file}`, '--out', file)).status).toBe(0);
    expect(np.load(file).eq(1999).all().item()).toBe(true);
  });

  it('keeps tables and members that outgrow the memory in a temporary file', async () => {
    const n = np.arange(2000);
    np.write_csv(at('long.csv'), np.from_columns({ n, s: np.where(n.lt(500), 'low', 'high') }));
    np.savez_compressed(at('long.npz'), { n });
    np.configure({ blockBytes: 512 });
    vi.spyOn(process, 'availableMemory').mockReturnValue(20_000);
    for (const [formula, file] of [
      ['(x.n * (x.s == "low")).sum()', 'long.csv'],
      ['x[:500].sum()', 'long.npz'],
    ]) {
      const before = np.stats().bytesRead;
      expect((await numfuse('eval', formula, `x=${at(file)}`)).out).toBe('124750\n');
      expect(np.stats().bytesRead).toBeGreaterThan(before);
    }
  });
});

describe('the program', () => {
  it('has help and a version', async () => {
    expect((await numfuse('eval', '--help')).out).toContain('Usage:');
    expect((await numfuse('--version')).out.trim()).toBe(JSON.parse(readFileSync('package.json', 'utf8')).version);
  });

  it.each([
    [[], 2, 'expected info'],
    [['info', sales, '--nothing'], 2, '--nothing'],
    [['info', sales, '--max-rows', 'x'], 2, 'whole number'],
    [['eval', 'x', '+', '1'], 2, 'name=FILE'],
    [['eval', '1', '--out', 'a.txt'], 2, '.npy'],
    [['worker'], 2, '--redis'],
    [['info', at('absent.npy')], 1, 'FileNotFoundError'],
    [['info', written('table.parquet', 'PAR1')], 1, 'Parquet'],
    [['eval', '1 +'], 1, 'SyntaxError'],
    [['eval', 'x', `x=${archive}`], 1, '"a", "b"'],
  ])('fails without a stack trace, case %#', async (args, status, part) => {
    const result = await numfuse(...args);
    expect(result).toEqual({ status, out: '', err: expect.stringContaining(part) });
    expect(result.err).not.toMatch(/^\s+at /m);
  });

  it('ends quietly when its reader has gone', async () => {
    const child = spawn(process.execPath, ['--import', 'tsx', 'src/entries/cli/main.ts', 'info', matrix]);
    const errors = child.stderr.toArray();
    child.stdout.destroy();
    expect([(await once(child, 'close'))[0], await errors]).toEqual([0, []]);
  }, 60_000);
});

describe('text', () => {
  it.each([
    ['long.csv.gz', `a\n${'1\n'.repeat(100)}`],
    ['long.gz', '{"a":1}\n'.repeat(100)],
  ])('unpacks %s up to --max-unpacked-bytes', async (name, text) => {
    const path = written(name, gzipSync(text));
    const refused = await numfuse('info', path, '--max-unpacked-bytes', '100');
    expect([refused.status, refused.err]).toEqual([1, expect.stringContaining('raise --max-unpacked-bytes')]);
    expect((await numfuse('info', path, '--max-unpacked-bytes', '1000')).out).toContain('shape (100,)');
  });

  it.each([
    ['bytes.csv', 'result\ncafé\n'],
    ['bytes.jsonl', '{"result":"café"}\n'],
  ])('writes UTF-8 bytes to %s as they are', async (name, text) => {
    np.save(at('bytes.npy'), np.strings.encode(['café']));
    await numfuse('eval', 'x', `x=${at('bytes.npy')}`, '--guard', 'false', '--out', at(name));
    expect(readFileSync(at(name), 'utf8')).toBe(text);
  });

  it.each(['rows.json', 'rows.jsonl'])('refuses the array in %s as what it is', async (name) =>
    expect((await numfuse('info', written(name, '[{"a":1}]'))).err).toContain('a JSON array'),
  );
});
