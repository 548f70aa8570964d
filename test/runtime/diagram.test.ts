import { expect, test } from 'vitest';
import * as np from '../../src/index.js';
import { sample } from '../support/cost.js';

const x = sample(100, 100);

/** The names in each kernel of a Graphviz diagram, and its arrows by those names. */
function read(arrays) {
  const dot = np.explain(arrays, { format: 'dot' });
  const boxesIn = (text) => [...text.matchAll(/(\w+) \[label="([^"\\]*)/g)].map(([, id, name]) => [id, name]);
  const names = new Map(boxesIn(dot));
  return {
    dot,
    kernels: [...dot.matchAll(/subgraph[^}]*/g)].map(([text]) => boxesIn(text).map(([, name]) => name)),
    arrows: [...dot.matchAll(/(\w+) -> (\w+)/g)].map(([, from, to]) => `${names.get(from)} > ${names.get(to)}`),
  };
}

test('operations are drawn inside the kernel that they are fused into', () => {
  const { dot, kernels, arrows } = read(np.sqrt(x.mul(2.5)));
  expect(kernels).toEqual([['2.5', 'multiply', 'sqrt']]);
  expect(arrows).toEqual(['input b0 > multiply', '2.5 > multiply', 'multiply > sqrt']);
  expect(dot).toMatch(/"multiply\\nfloat64 \(100, 100\)".*rounded/);
  expect(dot).toMatch(/"sqrt\\nfloat64 \(100, 100\)".*bold/);
});

test('a stored result is drawn once, and an operation that is computed again in each kernel', () => {
  const negated = x.neg();
  const { kernels, arrows } = read(negated.sub(negated.sum(0)));
  expect(kernels).toEqual([
    ['negative', 'add.reduce'],
    ['negative', 'subtract'],
  ]);
  expect(arrows).toContain('add.reduce > subtract');
});

test('mermaid draws the same graph', () => {
  expect(np.explain(np.exp(x).sum(), { format: 'mermaid' }).split('\n')).toEqual([
    'flowchart TD',
    '  b0["input b0<br>float64 (100, 100)"]',
    '  subgraph k1 ["kernel 1"]',
    '    k1_2("exp<br>float64 (100, 100)")',
    '    k1_3["add.reduce<br>float64 ()"]',
    '  end',
    '  b0 --> k1_2',
    '  k1_2 --> k1_3',
  ]);
});

test('every arrow joins two boxes, whatever the plan', () => {
  const plans = [x, x.at(x.gt(0)), np.sort(x), x.matmul(x.T), x.cumsum(1).at([1, 2]), [x.add(1), x.sum()], np.ones(3)];
  for (const arrays of plans) expect(read(arrays).arrows.join()).not.toContain('undefined');
});

test('field names stay out of a diagram, and signs are escaped', () => {
  const records = np.array([{ '"]; a -> b': 1 }]).compute();
  for (const format of ['dot', 'mermaid']) expect(records.copy().explain({ format })).not.toContain('a -> b');
  expect(np.array(['ab']).compute().copy().explain({ format: 'mermaid' })).toContain('#60;U2');
});
