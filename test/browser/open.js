import { test as base } from '@playwright/test';

/**
 * Its tests share one tab, since opening a window takes longer than most of them do. Each starts on a new document.
 * A test that needs a permission, an init script or a fresh process takes Playwright's own `test`.
 */
export const test = base.extend({
  tab: [async ({ browser }, use) => use(await browser.newPage()), { scope: 'worker' }],
  page: async ({ tab }, use) => {
    await use(tab);
    tab.removeAllListeners('pageerror');
    await tab.unrouteAll({ behavior: 'ignoreErrors' });
    await tab.goto('about:blank');
  },
});

export const ISOLATIONS = ['isolated', 'plain'];

/** The address of the test page (`'page'`) or the demo (`'demo'`), with or without the isolation headers. */
export const address = (site, isolation = 'isolated') => process.env[`${site}_${isolation}`.toUpperCase()];

/** Opens the test page, whose globals are listed in page/main.js. */
export async function open(page, isolation) {
  await page.goto(address('page', isolation));
  await page.waitForFunction(() => 'rephase' in globalThis);
}
