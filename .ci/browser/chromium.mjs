import { chromium } from 'playwright-core';

/** Debian's Chromium, or the browser that CHROMIUM names. */
export const launch = () => chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });

/** Opens `url`. `problems` collects uncaught errors and requests to anywhere else. */
export async function visit(browser, url) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 960 } });
  const problems = [];
  page.setDefaultTimeout(60_000);
  page.on('pageerror', (error) => problems.push(`${error}`));
  page.on('request', (request) => {
    if (
      !request
        .url()
        .replace(/^blob:/, '')
        .startsWith(url) &&
      !request.url().startsWith('data:')
    )
      problems.push(request.url());
  });
  await page.goto(url);
  return { page, problems };
}

/** Waits until the playground has shown all that it will. */
export const settled = (page) => page.waitForSelector('main[aria-busy="false"]');
