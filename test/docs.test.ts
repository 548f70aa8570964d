// Runs every TypeScript example in the README and docs. A line that ends in `// => value` must give that value.
import { readdirSync, readFileSync } from 'node:fs';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import * as np from '../src/index.js';

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];
const examples = pages.flatMap((page) =>
  [...readFileSync(page, 'utf8').matchAll(/^```ts\n(.*?)^```/gms)].map(([, code], at) => [
    `${page}, example ${at + 1}`,
    code,
  ]),
);

test.each(examples)('%s', (_, example) => {
  const checked = example
    .replace(/^import .*$/gm, '')
    .replace(/^(\S.*(?:\n .*)*); \/\/ => (.*)$/gm, 'expect($1).toEqual($2);');
  const run = new Function('np', 'expect', 'console', transformSync(checked, { loader: 'ts' }).code);
  expect(() => run(np, expect, { log: String })).not.toThrow();
});
