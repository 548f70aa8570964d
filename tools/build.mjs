// Empties dist/ and bundles the JavaScript into it. `tsc -p tsconfig.build.json` adds the declarations.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';

const ENTRIES = {
  index: 'src/index.ts',
  cluster: 'src/cluster/index.ts',
  arrow: 'src/arrow/index.ts',
  cli: 'src/cli/main.ts',
};

// A user's bundler drops a file that nothing uses, but keeps most unused statements of a file. So each heavy area is
// built as if it were an entry, which moves it to a chunk of its own. More chunks would slow the import.
const AREAS = [
  // The core is an import cycle that must be entered here, and esbuild starts a chunk at the module nearest an entry.
  'src/array/ndarray.ts',
  'src/files/binary/exports.ts',
  'src/files/csv/exports.ts',
  'src/files/disk/exports.ts',
  'src/files/text/exports.ts',
  'src/formulas/exports.ts',
  'src/linalg/exports.ts',
  'src/ma/exports.ts',
  'src/random/exports.ts',
  'src/rec/exports.ts',
  'src/statistics/exports.ts',
];

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: { ...ENTRIES, ...Object.fromEntries(AREAS.map((area, at) => [`areas/${at}`, area])) },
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
