// Each page's code, pasted as it is into a new app that has the packed library, under the usual autoplay policy.
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from '@playwright/test';
import { build, preview } from 'vite';
import {
  button,
  choose,
  copy,
  eventually,
  giveWav,
  hear,
  levelAt,
  listen,
  save,
  slider,
  test as base,
  toggle,
  trackStates,
  visit,
} from '../browser/demo-support.js';
import { RATE, drawAlong, drawn, finish } from '../browser/lab-support.js';
import { peak, residualDb, shifted } from '../support/measures.js';
import { join as joinSounds, tone } from '../support/signals.js';
import { buildWav } from '../support/wav-forms.js';
import { inScratch, run } from './install.js';

const SOUND = [joinSounds(tone(300, 8000, 8000), tone(500, 8000, 8000))];
/** The checks of Vite's TypeScript template. */
const CHECKS =
  '--strict --noUnusedLocals --noUnusedParameters --verbatimModuleSyntax --erasableSyntaxOnly --skipLibCheck';
const TSC = `--noEmit --target es2022 --module esnext --moduleResolution bundler --lib es2022,dom ${CHECKS}`.split(' ');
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
  /** Type-checks the page's code, builds and opens an app with it, and clicks its first button. */
  paste: async ({ page }, use, { testId }) => {
    const root = inScratch('tarball', testId);
    let server;
    await use(async (file) => {
      const code = await copy(page, 'Copy');
      mkdirSync(join(root, 'public'), { recursive: true });
      writeFileSync(join(root, 'main.ts'), code);
      expect(run(root, resolve('node_modules/.bin/tsc'), ...TSC, 'main.ts')).toBe('');
      if (file) cpSync(file.path, join(root, 'public', file.name));
      writeFileSync(join(root, 'public/your-file.wav'), buildWav(SOUND));
      writeFileSync(join(root, 'public/favicon.ico'), '');
      // Inline, so that it runs as plain JavaScript.
      writeFileSync(join(root, 'index.html'), `<script>${WITNESS}</script><script type="module">${code}</script>`);
      const app = { configFile: false, root, logLevel: 'error', build: { minify: false } };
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

test.use({ permissions: ['microphone'] });

/** Waits until the partials at `frequencies` are as loud as they were in `wanted`. */
const hearAsBefore = (page, wanted, frequencies) =>
  eventually(async () => {
    const heard = await listen(page);
    for (const hz of frequencies)
      expect(Math.abs(levelAt(heard, hz) - levelAt(wanted, hz)), `${hz} Hz`).toBeLessThan(1.5);
  });

for (const [name, link, frequencies] of [
  // The microphone's A goes up to D, whose chord in G major has F♯ and A.
  ['a choir', 'correct=scale&key=G&harmony=triad&formant=0', [587.33, 739.99, 880]],
  ['a target pitch', 'correct=speaker&target=210', [210]],
]) {
  test(`Live’s code for ${name} sounds as the page does`, async ({ page, paste }) => {
    await visit(page, `index#v=2&preserveFormants=0&${link}`);
    await toggle(page, 'Hear myself').check();
    await button(page, 'Start').click();
    let wanted;
    await eventually(async () => {
      wanted = await listen(page);
      for (const hz of frequencies) expect(levelAt(wanted, hz) - levelAt(wanted, 1.1 * hz)).toBeGreaterThan(30);
      await hearAsBefore(page, wanted, frequencies);
    });
    await paste();
    await hearAsBefore(page, wanted, frequencies);
  });
}

test('Player’s code plays the loop as the page does', async ({ page, paste }) => {
  await visit(
    page,
    'player#v=1&semitones=3&speed=0.8&tape=1&material=music&looping=1&loopStart=1.1&loopEnd=2&length=2',
  );
  await giveWav(page, SOUND);
  await expect(page.locator('pre')).toContainText('loop:');
  await button(page, 'Play').click();
  await hear(page, shifted(0.8 * 500, 3), { db: 0.5 });
  await paste();
  await hear(page, shifted(0.8 * 500, 3), { db: 0.5 });
});

test('Latency’s code measures what the page does, and goes on to the round trip', async ({ page, paste }) => {
  await visit(page, 'latency#v=1&latency=0.045');
  await button(page, 'Measure the shifter').click();
  const figure = page.locator('#through dd').first();
  await expect(figure).toContainText('ms', { timeout: 90_000 });
  const shown = parseFloat(await figure.textContent());
  await paste();
  const line = await page.waitForEvent('console', { timeout: 90_000 });
  expect(1000 * parseFloat(line.text())).toBeCloseTo(shown, 0);
  await expect.poll(() => trackStates(page)).toEqual(['live']);
});

test.describe('Lab’s code plays what the page does', () => {
  const played = async (page) =>
    (await page.waitForFunction(() => globalThis.played, null, { timeout: 90_000 })).evaluate((samples) => samples);

  async function compare(page, paste, file) {
    await button(page, 'Play result').click();
    const wanted = await played(page);
    await paste(file);
    expect(peak(wanted)).toBeGreaterThan(0.1);
    expect(residualDb(await played(page), wanted)).toBeLessThan(-60);
  }

  test.beforeEach(({ page }) =>
    page.addInitScript(() => {
      const { start } = AudioBufferSourceNode.prototype;
      AudioBufferSourceNode.prototype.start = function (...times) {
        globalThis.played = this.buffer.getChannelData(0);
        start.apply(this, times);
      };
    }),
  );

  test('from the example, painted, erased and transposed', async ({ page, paste }) => {
    await visit(page, 'lab#v=2&transform=cwt&method=fast-griffin-lim&iterations=3');
    await drawn(page);
    await drawAlong(page, 90);
    await choose(page, 'Erase');
    await drawAlong(page, 76);
    await slider(page, 'Transpose').fill('3');
    await compare(page, paste);
  });

  test('from a painted file, with a component muted', async ({ page, paste }) => {
    await visit(page, 'lab#v=2&components=2&iterations=10');
    await giveWav(page, [tone(300, RATE, RATE)], { sampleRate: RATE });
    await expect(page.locator('#name')).toHaveText('take.wav');
    await drawAlong(page, 90);
    await finish(page, 'Find components');
    await page.getByRole('button', { name: /^Mute/ }).last().click();
    await compare(page, paste, await save(page, 'Save its sound file'));
  });
});
