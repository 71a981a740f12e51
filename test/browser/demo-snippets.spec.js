// Each page's code, pasted as it is into a module script of an empty app, under the usual autoplay policy.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { build, preview } from 'vite';
import { ALIASES } from '../../tools/aliases.ts';
import { shifted } from '../support/measures.js';
import { join as joinSounds, tone } from '../support/signals.js';
import { buildWav } from '../support/wav-forms.js';
import { MICROPHONE_HZ, copy, giveWav, hear, test as base, trackStates, visit } from './demo-support.js';

const SOUND = [joinSounds(tone(300, 8000, 8000), tone(500, 8000, 8000))];
/** Says whether there has been a gesture, once a snippet that needed none would have made its context. */
const WITNESS = `addEventListener('load', () => setTimeout(() => console.log(navigator.userActivation.hasBeenActive), 200))`;

const test = base.extend({
  launchOptions: [
    ({ launchOptions }, use) => {
      const args = launchOptions.args.map((flag) => flag.replace('no-user-gesture', 'document-user-activation'));
      return use({ ...launchOptions, args });
    },
    { scope: 'worker' },
  ],
  /** Builds and opens an app with the page's code, and clicks its first button. */
  paste: async ({ page }, use, { outputDir: root }) => {
    let server;
    await use(async () => {
      const code = await copy(page, 'Copy');
      mkdirSync(join(root, 'public'), { recursive: true });
      writeFileSync(join(root, 'public/your-file.wav'), buildWav(SOUND));
      writeFileSync(join(root, 'public/favicon.ico'), '');
      writeFileSync(join(root, 'index.html'), `<script>${WITNESS}</script><script type="module">${code}</script>`);
      const app = { configFile: false, root, logLevel: 'error', resolve: { alias: ALIASES }, build: { minify: false } };
      await build(app);
      server = await preview({ ...app, preview: { host: '127.0.0.1', port: 0 } });
      await page.goto('about:blank');
      // No script of the driver's runs before the click, since each would count as a gesture.
      const [witness] = await Promise.all([page.waitForEvent('console'), page.goto(server.resolvedUrls.local[0])]);
      expect(witness.text()).toBe('false');
      await page.getByRole('button', { name: 'Start' }).click();
    });
    await server?.close();
  },
});

test('Live’s code shifts the microphone', async ({ page, paste }) => {
  await visit(page, 'index#v=1&semitones=10&formant=0&preserveFormants=0');
  await paste();
  await hear(page, shifted(MICROPHONE_HZ, 10));
});

test('Player’s code plays the loop', async ({ page, paste }) => {
  await visit(page, 'player#v=1&semitones=3&looping=1&loopStart=1.1&loopEnd=2&length=2');
  await giveWav(page, SOUND);
  await expect(page.locator('pre')).toContainText('loop:');
  await paste();
  await hear(page, shifted(500, 3));
});

test('Latency’s code measures the shifter, and goes on to the round trip', async ({ page, paste }) => {
  await visit(page, 'latency#v=1&latency=0.045');
  await paste();
  const line = await page.waitForEvent('console', { timeout: 90_000 });
  expect(parseFloat(line.text())).toBeCloseTo(0.045, 2);
  await expect.poll(() => trackStates(page)).toEqual(['live']);
});

test('Lab’s code plays what it has rebuilt', async ({ page, paste }) => {
  await visit(page, 'lab#v=1&transform=cwt&semitones=12&iterations=10');
  await paste();
  await hear(page, 880, { within: 10, db: 6 });
});
