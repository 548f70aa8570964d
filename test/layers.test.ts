import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';

const MAY_IMPORT = { src: ['src', 'runtime', 'compiler'], runtime: ['runtime', 'compiler'], compiler: ['compiler'] };

const sourcesIn = (room) =>
  readdirSync(room, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => join(room, file));
const importsOf = (file) =>
  [...readFileSync(file, 'utf8').matchAll(/^(?:import|export)( type)?\b[^;]*?'([^']+)';$/gm)].filter(([line]) =>
    /from '|^import '/.test(line),
  );

test.each(Object.keys(MAY_IMPORT))('%s imports only its own room and those below', (room) => {
  const targets = sourcesIn(room).flatMap((file) =>
    importsOf(file)
      .filter(([, , path]) => path.startsWith('.'))
      .map(([, , path]) => join(dirname(file), path)),
  );
  expect(targets.length).toBeGreaterThan(0);
  expect(targets.filter((target) => !MAY_IMPORT[room].includes(target.split(sep)[0]))).toEqual([]);
});

test('no Node built-in is imported, except for its types', () => {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const outside = Object.keys(MAY_IMPORT)
    .flatMap(sourcesIn)
    .flatMap(importsOf)
    .filter(([, isType, path]) => !isType && !path.startsWith('.'));
  expect(
    outside.map(([, , path]) => path).filter((path) => !(path in dependencies || path in peerDependencies)),
  ).toEqual([]);
});

test('text becomes code in one place', () => {
  const users = Object.keys(MAY_IMPORT)
    .flatMap(sourcesIn)
    .filter((file) => /new Function\(|\beval\(/.test(readFileSync(file, 'utf8')));
  expect(users).toEqual([join('compiler', 'backends', 'js', 'generate.ts')]);
});
