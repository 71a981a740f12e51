import { execFileSync } from 'node:child_process';
import { chromium } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from '../../../tools/browsers.ts';
import { open } from '../../browser/open.js';
import serve from '../../browser/serve.js';

/** The renderers' resident size in MB. Unlike the size of a heap, it counts WebAssembly memories and shared buffers. */
async function residentMb(session) {
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const pids = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id);
  const sizes = execFileSync('ps', ['-o', 'rss=', '-p', pids.join(',')], { encoding: 'utf8' });
  return sizes
    .trim()
    .split(/\s+/)
    .reduce((sum, kb) => sum + kb / 1024, 0);
}

/** Calls `work` with a function that opens the test page, each time in a Chromium of its own. */
export async function withBrowsers(work) {
  const stopServing = await serve();
  const browsers = [];
  const openTab = async (isolation) => {
    const args = [...CHROMIUM_FLAGS, '--js-flags=--expose-gc'];
    const browser = await chromium.launch({ executablePath: findChromium(), args });
    browsers.push(browser);
    const [page, session] = [await browser.newPage(), await browser.newBrowserCDPSession()];
    await open(page, isolation);
    await page.evaluate(async () => void (globalThis.soak = await globalThis.load('soak')));
    return {
      /** Calls an export of test/browser/page/soak.js. */
      call: (name, ...values) => page.evaluate(([name, values]) => globalThis.soak[name](...values), [name, values]),
      memory: () => residentMb(session),
      close: () => browser.close(),
    };
  };
  try {
    return await work(openTab);
  } finally {
    await Promise.all(browsers.map((browser) => browser.close()));
    await stopServing();
  }
}
