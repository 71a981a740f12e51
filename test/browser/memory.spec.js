// Chromium has room for about 125 WebAssembly memories in a page.
import { expect, test } from '@playwright/test';
import { open } from './open.js';

const crowd = (page, name, count) =>
  page.evaluate(async ([name, count]) => (await load('crowds'))[name](count), [name, count]);

test.beforeEach(({ page }) => open(page));

test('finished offline contexts free their nodes without dispose', async ({ page }) => {
  expect(await crowd(page, 'offlineRenders', 140)).toEqual([880]);
  expect(await crowd(page, 'simultaneousRenders', 1)).toEqual([880]);
});

test('a thousand live nodes work at once', async ({ page }) => {
  expect(await crowd(page, 'liveNodes', 1000)).toEqual([880]);
});

test('two hundred renders work at once', async ({ page }) => {
  expect(await crowd(page, 'simultaneousRenders', 200)).toEqual([880]);
});

test('with no memory left the error says to dispose, and the page recovers', async ({ page, browserName }) => {
  test.skip(browserName !== 'chromium', 'Only Chromium has a limit that a test can reach');
  const outcomes = await page.evaluate(async () => {
    const hoard = [];
    const make = () => graph.refusal(() => rephase.createShifter(new AudioContext()));
    const render = () => graph.refusal(() => rephase.render([new Float32Array(480)], { sampleRate: 48000 }));
    while (!(await graph.refusal(() => hoard.push(new WebAssembly.Memory({ initial: 1 })))));
    const starved = [await make(), await render()];
    hoard.length = 0;
    return [...starved, await render(), await make()];
  });
  const advice = expect.stringMatching(/out of memory.*dispose\(\)/);
  expect(outcomes).toEqual([advice, advice, null, null]);
});
