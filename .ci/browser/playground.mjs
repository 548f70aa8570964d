// The playground, used as a visitor would.
import assert from 'node:assert/strict';
import * as np from '../../dist/index.js';
import { servePlayground } from '../../examples/playground/playground.mjs';
import { settled, visit } from './chromium.mjs';

const MARKUP = '<img src=x id=markup>';

/** Subtests of `t`, in one visit. */
export async function testPlayground(t, browser) {
  const server = await servePlayground(0);
  t.after(server.close);
  const { page, problems } = await visit(browser, server.url);
  const text = (selector) => page.textContent(selector);
  const count = (selector) => page.locator(selector).count();
  const type = async (formula) => {
    await page.fill('#formula', formula);
    await settled(page);
  };
  const drop = async (name, bytes) => {
    const dataTransfer = await page.evaluateHandle(
      ([name, bytes]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
      },
      [name, [...bytes]],
    );
    await page.dispatchEvent('body', 'drop', { dataTransfer });
    await settled(page);
  };
  await settled(page);

  await t.test('every example gives a picture, a table and times', async () => {
    assert.ok(await page.evaluate(() => crossOriginIsolated));
    for (const button of await page.locator('#examples button').all()) {
      await button.click();
      await settled(page);
      assert.equal(await text('#error'), '');
      assert.ok((await count('#plot svg, #plot output')) > 0 && (await count('#table td')) > 0);
      assert.match(await text('#times'), /^Fused.* ms.*Unfused.* ms/);
    }
  });

  await t.test('a formula shows its kernel and code', async () => {
    await type('sqrt(x * 2 + 9)');
    assert.equal(await text('#table td'), '3');
    assert.equal(await count('#graph .cluster'), 1);
    assert.match(await text('#graph'), /multiply.*add.*sqrt/s);
    assert.match(await text('#code'), /^1 kernel.*sqrt\(/s);
    assert.match(await text('#times'), /1 kernel,.*3 kernels,/);
  });

  await t.test('odd results are shown', async () => {
    for (const formula of [
      'x[:0]',
      'x[:3] / 0',
      'u * v > 1',
      'sales["item"]',
      'sales[0]',
      'x[:24].reshape(2, 3, 4) * 1j',
    ]) {
      await type(formula);
      assert.equal(await text('#error'), '', formula);
    }
  });

  await t.test('dropped files become arrays', async () => {
    await drop('my grid.npy', np.save(null, np.arange(12).reshape(3, 4)));
    assert.equal(await text('#type'), 'int64 (3, 4)');
    await type('my_grid.sum()');
    assert.equal(await text('#plot output'), '66');
    await drop('broken.npy', [1, 2, 3]);
    assert.match(await text('#error'), /^broken\.npy: \w+Error/);
  });

  await t.test('names, cells and errors stay text', async () => {
    await drop(`${MARKUP}.csv`, Buffer.from(`${MARKUP},n,note\n1,2,${MARKUP}\n3,4,b\n`));
    for (const part of ['#table', '#arrays', '#plot']) assert.ok((await text(part)).includes(MARKUP), part);
    await type(`x + ${MARKUP}`);
    assert.match(await text('#error'), /^SyntaxError.*<img/s);
    assert.equal(await count('#markup'), 0);
  });

  await t.test('another formula stops an endless one, and files stay', async () => {
    await page.fill('#formula', 'sin(arange(10**12)).sum()');
    await page.waitForSelector('#status:not(:empty)');
    await type('my_grid.max()');
    assert.equal(await text('#plot output'), '11');
  });

  assert.deepEqual(problems, []);
}
