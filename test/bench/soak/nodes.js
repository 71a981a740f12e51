// Nodes made, played and disposed in one context, with the renderer's memory before and after.
import { setTimeout as sleep } from 'node:timers/promises';
import { ISOLATIONS } from '../../browser/open.js';
import { withBrowsers } from './browser.js';

/** Enough for the allocators and the compilers to settle. */
const WARM_NODES = 60;
const ROUNDS = 5;
const GROWTH_MB = 10;
/** Chromium's allocator holds on to freed pages for some seconds. */
const RETURN_MS = 12_000;

async function churn(tab, count, isolation) {
  const settle = async () => [await tab.call('collect'), await sleep(RETURN_MS).then(tab.memory)];
  await tab.call('churn', WARM_NODES);
  const [, before] = await settle();
  let most = 0;
  // Nothing is collected by force on the way, as nothing is in an app.
  for (let round = 0; round < ROUNDS; round++) {
    await tab.call('churn', Math.floor((count + round) / ROUNDS));
    most = Math.max(most, await tab.memory());
  }
  const [alive, after] = await settle();
  const figures = `${before.toFixed(1)} MB before, ${most.toFixed(1)} on the way, ${after.toFixed(1)} after`;
  return [
    [after - before <= GROWTH_MB, `${isolation}: ${figures} (at most ${GROWTH_MB} more)`],
    [alive === 0, `${isolation}: ${alive} disposed nodes are still reachable`],
  ];
}

export const soakNodes = (count) =>
  withBrowsers(async (openTab) => {
    const verdicts = [];
    for (const isolation of ISOLATIONS) {
      const tab = await openTab(isolation);
      verdicts.push(...(await churn(tab, count, isolation)));
      await tab.close();
    }
    return verdicts;
  });
