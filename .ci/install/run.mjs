// Installs numfuse outside the checkout and uses it there as a stranger would. First run `npm ci --prefix .ci/install`.
// Given a tarball, it checks that one, and neither packs nor installs from git.
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkBundles } from './bundles.mjs';
import { check, NODE, NODE_20, pass, ROOT, run, tool } from './commands.mjs';

const RUNTIMES = {
  'Node 20.19': [NODE_20],
  'the newest Node': [NODE],
  Bun: [tool('.bin/bun')],
  Deno: [tool('deno/deno'), 'run', '--no-prompt', '--allow-read', '--allow-write'],
};
const PROGRAMS = { import: 'import.mjs', require: 'require.cjs', 'in a worker thread': 'in-worker.mjs' };
const TSC = join(ROOT, 'node_modules/typescript/bin/tsc');
const NODE_TYPES = join(ROOT, 'node_modules/@types');
const BUILD_SECONDS = 400;

if (!existsSync(NODE)) throw new Error('the tools are missing; run `npm ci --prefix .ci/install`');
const { name, version, peerDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const scratch = mkdtempSync(join(tmpdir(), 'numfuse-install-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** A new project with the programs of `consumer/`, and these packages. */
async function install(folder, ...packages) {
  const project = join(scratch, folder);
  cpSync(join(import.meta.dirname, 'consumer'), project, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  await run(project, ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages], BUILD_SECONDS);
  return project;
}

async function pack() {
  await run(ROOT, ['npm', 'pack', '--pack-destination', scratch], BUILD_SECONDS);
  return join(scratch, `${name}-${version}.tgz`);
}

/** Git gives what is committed, which is all that a user gets. */
async function checkGit() {
  const { stdout: commit } = await run(ROOT, ['git', 'rev-parse', 'HEAD']);
  const project = await install('git', `git+${pathToFileURL(ROOT)}#${commit.trim()}`);
  await pass(project, [NODE, 'import.mjs']);
  await typeCheck(project, 'typed.mts', ['--module', 'nodenext']);
}

const typeCheck = (project, file, flags) =>
  run(project, [NODE, TSC, file, '--noEmit', '--strict', '--target', 'es2022', ...flags], 120);

async function checkTarball(tarball) {
  const project = await install('tarball', tarball);
  for (const [runtime, command] of Object.entries(RUNTIMES))
    for (const [way, program] of Object.entries(PROGRAMS))
      await check(`${runtime}, ${way}`, () => pass(project, [...command, program]));
  await check('vitest', () => run(project, [NODE, tool('vitest/vitest.mjs'), 'run']));
  for (const environment of ['node', 'jsdom'])
    await check(`Jest, in ${environment}`, () => {
      const config = { testRegex: 'jest.check.cjs', testEnvironment: tool(`jest-environment-${environment}`) };
      return run(project, [NODE_20, tool('jest/bin/jest.js'), '--config', JSON.stringify(config)], 120);
    });
  await check('the command line', async () => {
    const { stdout } = await run(project, [join(project, 'node_modules/.bin/numfuse'), '--version']);
    if (!stdout.includes(version)) throw new Error(`--version printed ${JSON.stringify(stdout)}`);
  });
  await checkBundles(project);
  await check('publint', () => run(project, [NODE, tool('.bin/publint'), '--strict', tarball]));
  // Only Jest gets the CommonJS build, and it shares the types of the modules. The profile does not cover that rule.
  await check('are-the-types-wrong', () =>
    run(project, [NODE, tool('.bin/attw'), tarball, '--profile', 'esm-only', '--ignore-rules', 'false-esm'], 120),
  );
  await check('types, without those of the DOM', () =>
    typeCheck(project, 'typed.mts', [
      '--module',
      'nodenext',
      '--lib',
      'es2022',
      '--types',
      'node',
      '--typeRoots',
      NODE_TYPES,
    ]),
  );
  await check('types, without those of Node', () =>
    typeCheck(project, 'typed.mts', ['--module', 'preserve', '--exactOptionalPropertyTypes']),
  );
}

async function checkNative(tarball) {
  const hasAvx2 = process.platform === 'linux' && /\bavx2\b/.test(readFileSync('/proc/cpuinfo', 'utf8'));
  const [native, wasm] = [hasAvx2 ? 'with' : 'without', 'without'];
  const plain = await install('no-scripts', tarball, '--ignore-scripts');
  for (const [runtime, command] of Object.entries(RUNTIMES))
    await check(`--ignore-scripts, ${runtime}, ${runtime.includes('Node') ? native : wasm} native code`, () =>
      pass(plain, [...command, 'native.cjs', runtime.includes('Node') ? native : wasm]),
    );
  await check('--no-addons, without native code', () => pass(plain, [NODE, '--no-addons', 'native.cjs', wasm]));
  await check('--omit=optional, without native code', async () =>
    pass(await install('no-optional', tarball, '--omit=optional'), [NODE, 'native.cjs', wasm]),
  );
}

async function checkEntries(tarball) {
  const peers = Object.entries(peerDependencies).map(([peer, range]) => `${peer}@${range}`);
  const project = await install('peers', tarball, ...peers);
  // Each is loaded first and alone, since the order in which modules load matters.
  for (const entry of ['numfuse/arrow', 'numfuse/cluster', 'numfuse/parquet'])
    for (const load of [`import('${entry}')`, `require('${entry}')`])
      await check(load, () =>
        pass(project, [NODE_20, '-e', `Promise.resolve(${load}).then(() => console.log('passed'))`]),
      );
  // The peers' own declarations are not ours to check.
  await check('types of those entries', () =>
    typeCheck(project, 'typed-entries.mts', ['--module', 'nodenext', '--skipLibCheck']),
  );
}

const given = process.argv[2];
const fromGit = given ? undefined : check('installed from a git URL', checkGit);
await check('installed from a tarball', async () => {
  const tarball = given ? resolve(given) : await pack();
  await checkTarball(tarball);
  await checkNative(tarball);
  await checkEntries(tarball);
});
await fromGit;
console.log(process.exitCode ? 'The install checks FAILED.' : 'The install checks passed.');
