// Retakes docs/playground.png. It shows times, so take it on an idle machine.
import { fileURLToPath } from 'node:url';
import { servePlayground } from '../../examples/playground/playground.mjs';
import { launch, settled, visit } from './chromium.mjs';

const server = await servePlayground(0);
const browser = await launch();
try {
  const { page } = await visit(browser, server.url);
  await settled(page);
  await page.click('text=Damped wave');
  await settled(page);
  await page.screenshot({ path: fileURLToPath(new URL('../../docs/playground.png', import.meta.url)), fullPage: true });
} finally {
  await browser.close();
  server.close();
}
