// Writes the generated pages of docs/. With --check it writes nothing, and fails if one is out of date.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { readApi } from './api.mjs';
import { namesPage } from './names.mjs';
import { referencePage } from './reference.mjs';

const NOTICE = '<!-- Written by `node docs/generate/run.mjs`. Edit the source, not this page. -->';

const api = readApi();
for (const [name, blocks] of [
  ['reference.md', referencePage(api)],
  ['numpy-names.md', namesPage(api)],
]) {
  const [path, text] = [new URL(`../${name}`, import.meta.url), `${[NOTICE, ...blocks].join('\n\n')}\n`];
  if (!process.argv.includes('--check')) writeFileSync(path, text);
  else if (!existsSync(path) || readFileSync(path, 'utf8') !== text) {
    console.error(`docs/${name} is out of date; run node docs/generate/run.mjs`);
    process.exitCode = 1;
  }
}
