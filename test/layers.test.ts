import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path/posix';
import { expect, test } from 'vitest';

/** From the ground up. A folder imports only folders of lower layers, and those before it on its own. */
const LAYERS = {
  compiler: [
    ['errors.ts', 'tuning.ts', 'target.ts'],
    ['types', 'sizes'],
    ['math', 'ufuncs'],
    ['sweeps'],
    ['graph'],
    ['nest'],
    ['plan.ts', 'lower', 'passes', 'loops'],
    ['operations.ts', 'pipeline.ts', 'backends'],
  ],
  runtime: [
    ['platform.ts', 'settings.ts', 'interruption.ts', 'budget.ts'],
    ['native', 'files', 'memory'],
    ['disk', 'threads'],
    ['run'],
    ['graph'],
    ['evaluate'],
    ['storage', 'remote', 'diagram.ts', 'explain.ts'],
  ],
  src: [
    ['array'],
    ['operations'],
    ['dtypes'],
    ['routines'],
    ['linalg', 'random', 'ma', 'records'],
    ['analytics', 'fft', 'polynomial', 'strings'],
    ['io', 'formulas'],
    ['methods.ts'],
    ['index.ts', 'entries'],
  ],
};
const FOLDERS = Object.entries(LAYERS).flatMap(([top, layers]) => layers.flat().map((folder) => `${top}/${folder}`));

const SOURCES = Object.keys(LAYERS).flatMap((top) =>
  readdirSync(top, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => join(top, file.replaceAll('\\', '/'))),
);
const importsOf = (file) =>
  [...readFileSync(file, 'utf8').matchAll(/^(?:import|export)( type)?\b[^;]*?'([^']+)';$/gm)]
    .filter(([line]) => /from '|^import '/.test(line))
    .map(([, isType, path]) => ({
      isType,
      path,
      target: path.startsWith('.') && join(dirname(file), path).replace(/js$/, 'ts'),
    }));
/** What each file loads at run time. */
const LOADS = new Map(
  SOURCES.map((file) => [file, importsOf(file).flatMap(({ isType, target }) => (!isType && target) || [])]),
);
const folderOf = (file) => file.split('/').slice(0, 2).join('/');

test('every folder has a layer, and src/ has at most 18', () => {
  expect([...new Set(SOURCES.map(folderOf))].sort()).toEqual(FOLDERS.toSorted());
  expect(LAYERS.src.flat().length).toBeLessThanOrEqual(18);
});

test('imports run downwards', () => {
  const height = (file) => FOLDERS.indexOf(folderOf(file));
  const upwards = [...LOADS].flatMap(([file, targets]) =>
    targets.filter((target) => height(target) > height(file)).map((target) => `${file} → ${target}`),
  );
  expect([...LOADS.values()].flat().length).toBeGreaterThan(SOURCES.length);
  expect(upwards).toEqual([]);
});

test('not even a type goes from the compiler to the runtime, or from there to the API', () => {
  const height = (file) => Object.keys(LAYERS).indexOf(file.split('/')[0]);
  expect(
    SOURCES.filter((file) => importsOf(file).some(({ target }) => target && height(target) > height(file))),
  ).toEqual([]);
});

test('no files import each other in a circle', () => {
  const done = new Set();
  function visit(file, path) {
    expect(path, `a cycle through ${file}`).not.toContain(file);
    if (done.has(file)) return;
    for (const target of LOADS.get(file)) visit(target, [...path, file]);
    done.add(file);
  }
  for (const file of SOURCES) visit(file, []);
});

test('whatever makes masked arrays outside their folder loads their methods', () => {
  const users = SOURCES.filter(
    (file) => !file.startsWith('src/ma/') && LOADS.get(file).some((target) => /^src\/ma\/(?!exports)/.test(target)),
  );
  expect(users.length).toBeGreaterThan(0);
  expect(users.filter((file) => !LOADS.get(file).includes('src/ma/methods.ts'))).toEqual([]);
});

test('no Node built-in is imported, except for its types', () => {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const outside = SOURCES.flatMap(importsOf).filter(({ isType, target }) => !isType && !target);
  expect(outside.map(({ path }) => path).filter((path) => !(path in dependencies || path in peerDependencies))).toEqual(
    [],
  );
});

test('text becomes code in one place', () => {
  const users = SOURCES.filter((file) => /new Function\(|\beval\(/.test(readFileSync(file, 'utf8')));
  // The other is one fixed line.
  expect(users).toEqual(['compiler/backends/js/code.ts', 'runtime/interruption.ts']);
});
