import { CASES, checkContract, titleOf } from './contract.js';
import { ISOLATIONS, open, test } from './open.js';

CASES.forEach((options, i) => {
  // An odd number of cases goes to each of offline and live, so every kind meets both isolations.
  const isolation = ISOLATIONS[i % 2];
  test(`pitch, delay, automation and dispose: ${titleOf(options)}, ${isolation}`, async ({ page }) => {
    await open(page, isolation);
    checkContract(await page.evaluate(async (given) => (await load('contract')).run(given), options), options);
  });
});
