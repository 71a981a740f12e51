// What every page owes its visitors. A new HTML file in demo/ is checked too.
import { readdirSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { tone } from '../support/signals.js';
import { buildWav } from '../support/wav-forms.js';
import { button, field, giveFile, message, save, slider, swipe, test, visit } from './demo-support.js';
import { lightestNote } from './lab-support.js';
import { address } from './open.js';

const PAGES = readdirSync('demo').flatMap((file) => file.match(/.*(?=\.html$)/) ?? []);
const CONTROLS = ':is(a, button, input, select, summary, textarea, [tabindex="0"]):visible:not(:disabled)';
const NAMED_ROLES = ['button', 'link', 'slider', 'radio', 'switch', 'checkbox', 'combobox', 'meter', 'img', 'group'];

/** What starts each page, and the control and the result that must be on the first screen with it. */
const ESSENTIALS = {
  index: (page) => [button(page, 'Start'), slider(page, 'Pitch'), page.locator('.trace'), page.locator('#compare')],
  player: (page) => [button(page, 'Play'), slider(page, 'Pitch'), slider(page, 'Speed'), page.locator('#waveform')],
  latency: (page) => [button(page, 'Measure both parts'), page.locator('#total')],
  lab: (page) => [button(page, 'Play result'), page.locator('#sheet')],
};
const SCREENS = [
  { viewport: { width: 1280, height: 800 }, colorScheme: 'light' },
  { viewport: { width: 390, height: 844 }, colorScheme: 'dark' },
];

const overflow = (page) => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);

test.use({ viewport: { width: 360, height: 740 } });

for (const name of PAGES) {
  test(`${name} fits a phone, names its controls, works by keyboard and asks no other host`, async ({ page }) => {
    const origins = new Set();
    page.on('request', (request) => origins.add(new URL(request.url()).origin));
    await visit(page, name, 'plain');
    await expect(page.locator('nav [aria-current=page]')).toHaveAttribute('href', `${name}.html`);
    await expect(page.getByRole('link', { name: 'Reference' })).toBeInViewport({ ratio: 1 });
    expect(await overflow(page)).toBeLessThanOrEqual(0);
    for (const role of NAMED_ROLES) await expect(page.getByRole(role, { name: /^$/ }), role).toHaveCount(0);

    // Tab stops once in each group of radio buttons.
    // Any other control gets a key of its own: its place in the page moves when the Lab's marks arrive.
    const keyOf = (node) => (node.type === 'radio' ? node.name : (node.testKey ??= Math.random()));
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

for (const name of PAGES) {
  test(`${name} has its essentials on the first screen, passes axe, and starts without moving`, async ({ page }) => {
    await page.context().grantPermissions(['microphone']);
    await visit(page, name);
    const essentials = ESSENTIALS[name](page);
    for (const { viewport, colorScheme } of SCREENS) {
      await page.setViewportSize(viewport);
      await page.emulateMedia({ colorScheme });
      await expect(page.locator('html')).toHaveCSS('color-scheme', colorScheme);
      for (const part of essentials) await expect(part).toBeInViewport({ ratio: 0.99 });
      const { violations } = await new AxeBuilder({ page })
        .setLegacyMode()
        .options({ resultTypes: ['violations'] })
        .analyze();
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
    }
    const boxes = () => Promise.all(essentials.slice(1).map((part) => part.boundingBox()));
    const before = await boxes();
    await essentials[0].click();
    await page.waitForFunction(() => globalThis.seen.ear?.context.currentTime > 0.2);
    expect(await boxes()).toEqual(before);
  });
}

test('the reference is served with the demo, and has a node’s members and their ranges', async ({ page }) => {
  const origins = new Set();
  page.on('request', (request) => origins.add(new URL(request.url()).origin));
  await visit(page, 'latency');
  for (const name of ['Reference', 'rephase', 'createPlayer', 'PlayerNode'])
    await page.locator('.masthead, .col-content').getByRole('link', { name, exact: true }).first().click();
  const member = (name) => page.locator(`.tsd-member:has(h3#${name})`);
  await expect(member('inputhz')).toContainText('60 to 2500 Hz');
  await expect(member('rate')).toContainText('−16 to 16');
  expect([...origins]).toEqual([new URL(address('demo')).origin]);
});

test('a link’s bad value falls back with a notice, as text, and the rest of the link holds', async ({ page }) => {
  await visit(page, 'latency#v=1&semitones=-3&latency=<b>9</b>');
  await expect(message(page, 'cannot use a part of the link')).toContainText('latency=<b>9</b>');
  await expect(field(page, 'Pitch')).toHaveValue('−3.00 st');
  await expect(page.getByRole('radio', { name: '20 ms', exact: true })).toBeChecked();
  await page.evaluate(() => (location.hash = 'v=2&semitones=-4'));
  await expect(message(page, 'another version')).toBeVisible();
  await expect(field(page, 'Pitch')).toHaveValue('+7.00 st');
});

// People's work is stored in these shapes, which must go on opening.
test('a take and a Lab sheet that were stored as version 1 open', async ({ page }) => {
  await visit(page, 'latency');
  await page.evaluate(
    async (wav) => {
      const opening = indexedDB.open('rephase-demo');
      opening.onupgradeneeded = () => opening.result.createObjectStore('work');
      await new Promise((resolve) => (opening.onsuccess = resolve));
      const work = opening.result.transaction('work', 'readwrite').objectStore('work');
      work.put({ sound: new Blob([Uint8Array.from(wav)]), made: new Date(2030, 0, 31, 18, 5, 59) }, 'live-take/1');
      const specimen = { origin: 'user', name: 'Kept', samples: new Float32Array(16000) };
      const stroke = {
        tool: 'paint',
        radius: { time: 0.01, pitch: 0.5 },
        points: [0, 1].map((time) => ({ time, pitch: 81 })),
      };
      work.put({ sheets: [{ specimen, strokes: [stroke] }], at: 0 }, 'lab-steps/1');
      await new Promise((resolve) => (work.transaction.oncomplete = resolve));
    },
    [...buildWav([tone(300, 800, 8000)])],
  );
  await visit(page, 'index');
  expect((await save(page, 'Download')).name).toBe('rephase-voice_2030-01-31_18.05.59.wav');
  await visit(page, 'lab');
  await expect(page.locator('#name')).toHaveText('Kept');
  expect(await lightestNote(page, 0.5)).toBeCloseTo(81, 0);
});

test.describe('with a finger', () => {
  test.use({ hasTouch: true });

  for (const [name, picture, edited] of [
    ['player', '#waveform', '#transport [aria-pressed=true]'],
    ['lab', '#sheet', '#undo:enabled'],
  ]) {
    test(`a swipe up on the ${name}’s picture scrolls, and one across it edits`, async ({ page }) => {
      await visit(page, name);
      await expect(page.locator('#details')).toContainText('kHz');
      await swipe(page, page.locator(picture), 6, -100);
      await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(50);
      await expect(page.locator(edited)).toHaveCount(0);
      await page.reload();
      await expect(page.locator('#details')).toContainText('kHz');
      await page.locator(picture).scrollIntoViewIfNeeded();
      await swipe(page, page.locator(picture), 100, 6);
      await expect(page.locator(edited)).toHaveCount(1);
    });
  }
});
