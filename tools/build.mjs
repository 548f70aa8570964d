// Empties dist/ and bundles the JavaScript into it. `tsc -p tsconfig.build.json` adds the declarations.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build, transformSync } from 'esbuild';

const ENTRIES = {
  index: 'src/index.ts',
  cluster: 'src/entries/cluster/index.ts',
  arrow: 'src/entries/arrow.ts',
  parquet: 'src/entries/parquet.ts',
  cli: 'src/entries/cli/main.ts',
};

// A user's bundler drops a file that nothing uses, but keeps most unused statements of a file. So each heavy area is
// built as if it were an entry, which moves it to a chunk of its own. More chunks would slow the import.
const AREAS = [
  'src/methods.ts',
  'src/fft/exports.ts',
  'src/polynomial/exports.ts',
  'src/strings/exports.ts',
  'src/analytics/exports.ts',
  'src/io/binary/exports.ts',
  'src/io/csv/exports.ts',
  'src/io/disk/exports.ts',
  'src/io/text/exports.ts',
  'src/io/jsonl/exports.ts',
  'src/formulas/exports.ts',
  'src/linalg/exports.ts',
  'src/ma/exports.ts',
  'src/random/exports.ts',
  'src/records/exports.ts',
  'src/routines/statistics/exports.ts',
];

/** An area goes with the whole core, which would otherwise be cut into a chunk for each set of areas that use a part. */
const withCore = {
  name: 'areas',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^area:/ }, ({ path }) => ({ path: path.slice('area:'.length), namespace: 'area' }));
    onLoad({ filter: /./, namespace: 'area' }, ({ path }) => ({
      contents: `import './src/methods.ts'; export * from './${path}';`,
      resolveDir: '.',
    }));
  },
};

/**
 * These take a fifth of the import, and few programs use them. So a runtime loads each at its first call, through
 * `imports` in package.json, while a bundler is sent straight to the package.
 */
const DEFERRED = { acorn: ['parse'], fflate: ['Deflate', 'Gunzip', 'Gzip', 'Inflate', 'ZipPassThrough'] };
const deferring = {
  name: 'deferred',
  setup: ({ onResolve }) =>
    onResolve({ filter: new RegExp(`^(${Object.keys(DEFERRED).join('|')})$`) }, ({ path }) => ({
      path: `#${path}`,
      external: true,
      sideEffects: false,
    })),
};

/** A runtime is told where the package lies, to find koffi from there. A bundler is told nothing, and so never sees koffi. */
const anchoring = {
  name: 'anchor',
  setup: ({ onResolve }) =>
    onResolve({ filter: /\/anchor\.js$/ }, () => ({ path: '#anchor', external: true, sideEffects: false })),
};

function writeDeferred(name, exported) {
  const load = `process.getBuiltinModule('module').createRequire(import.meta.url)('${name}')`;
  const forward = (each) =>
    `export function ${each}(...args) { return ${/^[A-Z]/.test(each) ? 'new ' : ''}(load().${each})(...args); }`;
  writeFileSync(
    `dist/${name}.js`,
    ['let loaded;', `const load = () => (loaded ??= ${load});`, ...exported.map(forward), ''].join('\n'),
  );
}

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: { ...ENTRIES, ...Object.fromEntries(AREAS.map((area, at) => [`areas/${at}`, `area:${area}`])) },
  plugins: [withCore, deferring, anchoring],
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  target: 'es2022',
  packages: 'external',
  // Importing is mostly parsing. Names stay, and lines stay short, for the sake of stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 120,
  sourcemap: true,
  logLevel: 'warning',
});
// These only re-export from the chunks, and nothing imports them.
rmSync('dist/areas', { recursive: true });

// Jest cannot load ES modules by default, so `require` gets the same chunks as CommonJS where it must.
mkdirSync('dist/cjs');
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
for (const file of readdirSync('dist').filter((name) => name.endsWith('.js') && name !== 'cli.js')) {
  const text = readFileSync(`dist/${file}`, 'utf8')
    .replaceAll('"#anchor"', '"./anchor.js"')
    .replace(/"#(\w+)"/g, '"$1"');
  const options = { format: 'cjs', supported: { 'dynamic-import': false }, minifyWhitespace: true, lineLimit: 120 };
  writeFileSync(`dist/cjs/${file}`, transformSync(text, options).code);
}
for (const [name, exported] of Object.entries(DEFERRED)) writeDeferred(name, exported);
writeFileSync('dist/anchor.js', 'export const anchor = import.meta.url;\n');
writeFileSync('dist/no-anchor.js', 'export const anchor = undefined;\n');
writeFileSync('dist/cjs/anchor.js', 'exports.anchor = __filename;\n');
