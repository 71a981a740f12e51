import { expect, test } from '@playwright/test';
import { KINDS } from './contract.js';
import { address } from './open.js';

test.use({
  launchOptions: async ({ launchOptions }, use) => {
    const args = launchOptions.args?.map((flag) => flag.replace('no-user-gesture', 'document-user-activation'));
    // 5 blocks all. Firefox under automation overrides its usual 1.
    const blocked = { 'media.autoplay.default': 5, 'media.autoplay.block-webaudio': true };
    await use({ ...launchOptions, args, firefoxUserPrefs: { ...launchOptions.firefoxUserPrefs, ...blocked } });
  },
});

for (const kind of KINDS) {
  test(`nodes are made and obey while the autoplay policy holds a ${kind} context`, async ({ page }) => {
    // `page.evaluate` would count as a gesture, so the page runs the case by itself and says how it went.
    const report = page.waitForEvent('console', (message) => message.text().startsWith('Outcome:'));
    await page.addInitScript((name) => {
      addEventListener('load', async () => {
        console.log(`Outcome: ${await (await load('contract')).whileSuspended(name).catch(String)}`);
      });
    }, kind);
    await page.goto(address('page'));
    expect((await report).text()).toBe('Outcome: suspended');
  });
}
