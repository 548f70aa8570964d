// Tests the built package and the playground in Chromium. First run `npm run build` and `npm ci --prefix .ci/browser`.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { after, test } from 'node:test';
import { launch } from './chromium.mjs';
import { testLibrary } from './library.mjs';

const playground = new URL('../../examples/playground/', import.meta.url);
if (!existsSync(new URL('node_modules', playground)))
  execFileSync('npm', ['ci'], { cwd: playground, stdio: 'inherit' });
const { testPlayground } = await import('./playground.mjs');

const browser = await launch();
after(() => browser.close());
test('the library', (t) => testLibrary(t, browser));
test('the playground', (t) => testPlayground(t, browser));
