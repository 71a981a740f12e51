// What every page owes its visitors. A new HTML file in demo/ is checked too.
import { readdirSync } from 'node:fs';
import { expect } from '@playwright/test';
import { tone } from '../support/signals.js';
import { buildWav } from '../unit/demo/wav-forms.js';
import { giveFile, message, test, visit } from './demo-support.js';
import { address } from './open.js';

const PAGES = readdirSync('demo').flatMap((file) => file.match(/.*(?=\.html$)/) ?? []);
const CONTROLS = ':is(a, button, input, select, textarea, [tabindex="0"]):visible:not(:disabled)';
const NAMED_ROLES = ['button', 'link', 'slider', 'radio', 'switch', 'checkbox', 'combobox', 'meter', 'img', 'group'];

const overflow = (page) => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);

test.use({ viewport: { width: 360, height: 740 } });

for (const name of PAGES) {
  test(`${name} fits a phone, names its controls, works by keyboard and asks no other host`, async ({ page }) => {
    const origins = new Set();
    page.on('request', (request) => origins.add(new URL(request.url()).origin));
    await visit(page, name, 'plain');
    await expect(page.locator('nav [aria-current=page]')).toHaveAttribute('href', `${name}.html`);
    expect(await overflow(page)).toBeLessThanOrEqual(0);
    for (const role of NAMED_ROLES) await expect(page.getByRole(role, { name: /^$/ }), role).toHaveCount(0);

    // Tab stops once in each group of radio buttons.
    const keyOf = (node) => (node.type === 'radio' ? node.name : [...document.querySelectorAll('*')].indexOf(node));
    const unreached = new Set(await Promise.all((await page.locator(CONTROLS).all()).map((at) => at.evaluate(keyOf))));
    for (let stops = unreached.size; stops > 0; stops--) {
      await page.keyboard.press('Tab');
      const focused = page.locator(':focus');
      await expect(focused).toHaveCSS('outline-style', 'solid');
      unreached.delete(await focused.evaluate(keyOf));
    }
    expect([...unreached]).toEqual([]);
    expect([...origins]).toEqual([new URL(address('demo', 'plain')).origin]);
  });
}

for (const name of ['index', 'player']) {
  test(`${name} takes a dropped file, and its name stays text`, async ({ page }) => {
    const hostile = `<img src=x onerror="document.title='run'"><b>${'long'.repeat(40)}.wav`;
    await visit(page, name);
    await giveFile(page, hostile, Buffer.alloc(0));
    await expect(message(page, `Cannot open “${hostile}”: the file is empty.`)).toBeVisible();

    const dataTransfer = await page.evaluateHandle(
      ([fileName, bytes]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(bytes)], fileName));
        return transfer;
      },
      [hostile, [...buildWav([tone(300, 800, 8000)]).subarray(0, 844)]],
    );
    await page.dispatchEvent('h1', 'drop', { dataTransfer });
    await expect(message(page, `“${hostile}” is cut short`)).toBeVisible();
    await expect(page.locator('main img, main b')).toHaveCount(0);
    expect(await overflow(page)).toBeLessThanOrEqual(0);
  });
}
