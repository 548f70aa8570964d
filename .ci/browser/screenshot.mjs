// Retakes docs/playground.png. It shows times, so take it on an idle machine.
import { fileURLToPath } from 'node:url';
import { servePlayground } from '../../examples/playground/playground.mjs';
import { launch, settled, visit } from './chromium.mjs';

const server = await servePlayground(0);
// Grey text makes a smaller file.
const browser = await launch(['--disable-lcd-text']);
try {
  const { page } = await visit(browser, server.url);
  await settled(page);
  // The first run also starts the threads.
  await page.click('#examples button');
  await settled(page);
  await page.screenshot({ path: fileURLToPath(new URL('../../docs/playground.png', import.meta.url)), fullPage: true });
} finally {
  await browser.close();
  server.close();
}
