export const ISOLATIONS = ['isolated', 'plain'];

/** The address of the test page (`'page'`) or the demo (`'demo'`), with or without the isolation headers. */
export const address = (site, isolation = 'isolated') => process.env[`${site}_${isolation}`.toUpperCase()];

/** Opens the test page, whose globals are listed in page/main.js. */
export async function open(page, isolation) {
  await page.goto(address('page', isolation));
  await page.waitForFunction(() => 'rephase' in globalThis);
}
