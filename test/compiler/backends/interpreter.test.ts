import { expect, test } from 'vitest';
import { runScript } from '../../support/cost.js';

const PROGRAM = `
  np.configure({ backend: 'js' });
  const warnings = [];
  console.warn = (text) => warnings.push(text);
  const results = [];
  const attempt = (f) => {
    try { results.push(String(f().tolist({ bigint: true }))); } catch (error) { results.push(error.message); }
  };
  const floats = np.array([0, -0, 1, -1, 0.5, -2.5, 7, 100, 3e9, NaN, Infinity]);
  for (const dtype of ['?', 'i1', 'u2', 'i4', 'u4', 'i8', 'u8', 'f2', 'f4', '>f8']) {
    const x = floats.astype(dtype).compute();
    for (const f of Object.values(np)) {
      if (f?.nout === 1 && f.nin) attempt(() => (f.nin === 1 ? f(x) : f(x.at(':, None'), x)));
    }
    attempt(() => x.astype('f4'));
  }
  const grid = np.arange(300 * 200).mul(7919).mod(1009).div(7).reshape(300, 200);
  for (const f of [(a) => a.sum(), (a) => a.std(0), (a) => a.argmax(1), (a) => a.at(a.gt(143)), (a) => a.cumsum().at(-1), (a) => a.T.matmul(a.at(':, :8')).at(0), (a) => a.at(np.arange(5000).add(1))]) attempt(() => f(grid));
  console.log(JSON.stringify({ results, warnings }));`;

test('where generated code is forbidden, the interpreter gives the same answers, with one warning', () => {
  const [compiled, interpreted] = [[], ['--disallow-code-generation-from-strings']].map((flags) =>
    JSON.parse(runScript(PROGRAM, flags)),
  );
  expect(interpreted.results).toEqual(compiled.results);
  expect(compiled.results.length).toBeGreaterThan(900);
  expect([compiled.warnings.length, interpreted.warnings.length]).toEqual([0, 1]);
}, 120_000);
