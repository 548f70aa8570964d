import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { ISOLATION, serve } from './server.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Nothing comes from another host. Kernels are generated code, and threads start from blobs. */
const POLICY =
  "default-src 'self'; script-src 'self' 'unsafe-eval'; worker-src 'self' blob:; style-src 'self' 'unsafe-inline'; img-src data:";

/** Bundles the page with the built package, in memory, and serves it. */
export async function servePlayground(port) {
  const { outputFiles } = await build({
    entryPoints: ['index.html', 'style.css', 'main.js', 'engine.js'].map((name) => here(`page/${name}`)),
    alias: { 'numfuse/parquet': here('../../dist/parquet.js'), numfuse: here('../../dist/index.js') },
    loader: { '.html': 'copy' },
    bundle: true,
    format: 'esm',
    outdir: 'page',
    write: false,
    // Chunks import each other only for their order. Under node_modules, esbuild would not remark on it.
    logOverride: { 'ignored-bare-import': 'silent' },
  });
  const files = new Map(outputFiles.map(({ path, contents }) => [basename(path), contents]));
  return serve(files, { ...ISOLATION, 'Content-Security-Policy': POLICY }, port);
}
