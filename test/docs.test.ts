// Runs every TypeScript example in the README and docs, in a temporary folder for each page. A statement that ends in
// `; // => value` must give that value.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import * as np from '../src/index.js';

const AsyncFunction = (async () => {}).constructor as FunctionConstructor;
const ENTRIES: Record<string, () => Promise<unknown>> = {
  numfuse: async () => np,
  'numfuse/arrow': () => import('../src/entries/arrow.js'),
  'numfuse/parquet': () => import('../src/entries/parquet.js'),
  'numfuse/cluster': () => import('../src/entries/cluster/index.js'),
};

function withChecks(example: string): string {
  const file = ts.createSourceFile('example.ts', example, ts.ScriptTarget.Latest);
  let [checked, done] = ['', 0];
  file.forEachChild(function visit(node) {
    const claim = ts.isExpressionStatement(node) && /^ \/\/ => (.*)/.exec(example.slice(node.end));
    if (!claim) return void node.forEachChild(visit);
    checked += `${example.slice(done, node.getStart(file))}expect(${node.expression.getText(file)}).toEqual(${claim[1]});`;
    done = node.end + claim[0].length;
  });
  return checked + example.slice(done);
}

async function run(example: string): Promise<void> {
  const checked = withChecks(example);
  expect(checked, 'only an expression statement can claim a value').not.toContain('// =>');
  const modules = new Map<string, unknown>();
  for (const { fileName: name } of ts.preProcessFile(example).importedFiles)
    modules.set(name, await (ENTRIES[name]?.() ?? import(name)));
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  const { outputText, diagnostics = [] } = ts.transpileModule(checked, { compilerOptions, reportDiagnostics: true });
  expect(diagnostics.map((each) => each.messageText)).toEqual([]);
  // The block lets an example import `np` itself.
  const body = new AsyncFunction('np', 'expect', 'console', 'require', 'exports', `'use strict';{${outputText}}`);
  await body(np, expect, { log: String }, (name: string) => modules.get(name), {});
}

const root = process.cwd();
const pages = ['README.md', ...readdirSync('docs').map((file) => `docs/${file}`)]
  .filter((page) => page.endsWith('.md'))
  .map((page) => [page, [...readFileSync(page, 'utf8').matchAll(/^```ts\n(.*?)^```/gms)]] as const)
  .filter(([, examples]) => examples.length > 0);

describe.each(pages)('%s', (_, examples) => {
  let folder: string;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'numfuse-docs-'));
    process.chdir(folder);
  });
  afterAll(() => {
    process.chdir(root);
    rmSync(folder, { recursive: true });
  });
  test.each(examples.map(([, code], at) => [at + 1, code] as const))('example %i', (_, code) => run(code));
});

test('an example with a wrong or misplaced claim fails', async () => {
  await expect(run('if (true) {\n  await 1; // => 2\n}')).rejects.toThrow('to deeply equal 2');
  await expect(run('const one = 1; // => 1')).rejects.toThrow('only an expression');
});
