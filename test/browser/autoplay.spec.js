import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium, expect, test } from '@playwright/test';
import { FIREFOX_PREFERENCES } from '../../tools/browsers.ts';
import { statesWithoutGesture } from './unattended.js';

// Each opens an address under the browser's usual policy, and returns a way to close it.
const OPENERS = {
  async chromium(url, { executablePath, args }) {
    const usual = args.map((flag) => flag.replace('no-user-gesture', 'document-user-activation'));
    const browser = await chromium.launch({ executablePath, args: usual });
    await (await browser.newPage()).goto(url);
    return () => browser.close();
  },
  // Without Playwright, which gives each Firefox page a gesture as it loads.
  firefox(url, { executablePath }) {
    const profile = test.info().outputPath('profile');
    const preferences = Object.entries({
      ...FIREFOX_PREFERENCES,
      'media.autoplay.default': 1,
      'media.autoplay.block-webaudio': true,
    });
    mkdirSync(profile);
    writeFileSync(
      join(profile, 'user.js'),
      preferences.map(([name, value]) => `user_pref("${name}", ${value});`).join('\n'),
    );
    const browser = spawn(executablePath, ['--headless', '--no-remote', '--profile', profile, url], {
      stdio: 'ignore',
    });
    const exited = once(browser, 'exit');
    return () => (browser.kill(), exited);
  },
};

test('nodes are made and obey while the autoplay policy holds their context', async ({
  browserName,
  launchOptions,
}) => {
  let close;
  try {
    const states = await statesWithoutGesture(async (url) => (close = await OPENERS[browserName](url, launchOptions)));
    expect(states).toEqual(['suspended', 'suspended', 'suspended']);
  } finally {
    await close?.();
  }
});
