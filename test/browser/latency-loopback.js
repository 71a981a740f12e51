import { spawnSync } from 'node:child_process';
import { chromium, expect, test as base } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from '../../tools/browsers.ts';
import { startPulseAudio } from './null-sink.js';

/** `test`, with a `looped` page in a Chromium whose output comes back as its microphone. */
export const test = base.extend({
  looped: async ({ browserName }, use) => {
    test.skip(browserName !== 'chromium', 'The loop is set up for Chromium');
    const missing = spawnSync('pulseaudio', ['--version']).error !== undefined;
    test.skip(missing && !process.env.CI, 'Install pulseaudio to test the round trip through a null sink');
    expect(missing, 'pulseaudio must be installed when CI is set').toBe(false);

    const pulse = await startPulseAudio(
      'module-null-sink sink_name=loop rate=48000',
      'module-remap-source master=loop.monitor source_name=mic',
    );
    let browser;
    try {
      browser = await chromium.launch({
        executablePath: findChromium(),
        args: [...CHROMIUM_FLAGS, '--use-fake-ui-for-media-stream'],
        ignoreDefaultArgs: ['--mute-audio'],
        env: { ...process.env, PULSE_SERVER: pulse.server, PULSE_SOURCE: 'mic' },
      });
      await use(await browser.newPage());
    } finally {
      await browser?.close();
      await pulse.stop();
    }
  },
});
