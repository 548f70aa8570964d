// Minified bundles of an installed numfuse: that they run, what they leave out, and their sizes.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { check, NODE, pass, ROOT, run, tool } from './commands.mjs';

/** Each writes `entry` as one file, `folder/bundle.mjs`, with its default settings for a browser. */
const BUNDLERS = {
  esbuild: (project, entry, folder, flags = []) =>
    run(project, [
      join(ROOT, 'node_modules/.bin/esbuild'),
      ...[entry, '--bundle', '--minify', '--format=esm', `--outfile=${folder}/bundle.mjs`, ...flags],
    ]),
  Vite(project, entry, folder) {
    const build = { outDir: folder, rolldownOptions: { input: entry, output: { entryFileNames: 'bundle.mjs' } } };
    writeFileSync(join(project, 'bundle.config.mjs'), `export default ${JSON.stringify({ build })};`);
    return run(project, [NODE, tool('vite/bin/vite.js'), 'build', '--config', 'bundle.config.mjs']);
  },
};

/** Text that survives minifying, and that only this part holds. */
const MARKS = {
  'linear algebra': 'tensorsolve',
  'random numbers': 'standard_normal',
  transforms: 'irfftn',
  polynomials: 'chebinterpolate',
  strings: 'expandtabs',
  'binary files': 'fortran_order',
  'text files': 'skip_header',
  'CSV files': 'na_values',
  'masked arrays': 'masked_array(',
  fflate: 'invalid block type',
  acorn: 'Unterminated template',
};

export async function checkBundles(project) {
  for (const [name, bundle] of Object.entries(BUNDLERS))
    for (const [part, entry] of Object.entries({ everything: 'import.mjs', core: 'core.mjs' }))
      await check(`${name}, ${part}`, async () => {
        const folder = `${name}-${part}`;
        await bundle(project, entry, folder);
        await pass(project, [NODE, `${folder}/bundle.mjs`]);
        const code = readFileSync(join(project, folder, 'bundle.mjs'));
        const wrong = Object.keys(MARKS).filter((area) => code.includes(MARKS[area]) === (part === 'core'));
        if (wrong.length > 0) throw new Error(`the bundle ${part === 'core' ? 'holds' : 'lacks'} ${wrong.join(', ')}`);
        return `${Math.round(code.length / 1000)} kB, ${Math.round(gzipSync(code).length / 1000)} kB gzipped`;
      });
  await check('esbuild, for Node with names kept', async () => {
    await BUNDLERS.esbuild(project, 'require.cjs', 'named', ['--platform=node', '--keep-names']);
    await pass(project, [NODE, 'named/bundle.mjs']);
  });
  await check('esbuild, for Node, leaves koffi out', async () => {
    await BUNDLERS.esbuild(project, 'native.cjs', 'native', ['--platform=node']);
    await pass(project, [NODE, 'native/bundle.mjs', 'without']);
  });
}
