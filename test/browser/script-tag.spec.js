import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import * as library from '../../src/index.ts';
import { bundleGlobal } from '../../tools/bundle-programs.ts';
import { cents, pitchOf, shifted } from '../support/measures.js';
import { serveInFront } from './front.js';

// It names no encoding, as a page that is written by hand often does not.
const PAGE = '<!doctype html><link rel="icon" href="data:,"><script src="rephase.global.js"></script>';

let script, front;
test.beforeAll(async () => {
  script = await bundleGlobal();
  front = await serveInFront({ '/plain.html': PAGE, '/rephase.global.js': script });
});
test.afterAll(() => front.close());

const ADDRESSES = {
  http: () => `${front.url}plain.html`,
  file() {
    writeFileSync(test.info().outputPath('rephase.global.js'), script);
    writeFileSync(test.info().outputPath('plain.html'), PAGE);
    return pathToFileURL(test.info().outputPath('plain.html')).href;
  },
};

for (const [scheme, address] of Object.entries(ADDRESSES)) {
  test(`the script tag sets Rephase, whose nodes sound over ${scheme}`, async ({ page }) => {
    page.on('pageerror', (error) => expect.soft(error).toBeUndefined());
    await page.goto(address());
    const { names, channels } = await page.evaluate(async () => {
      const { Rephase } = globalThis;
      const context = new OfflineAudioContext(2, 24000, 48000);
      const merger = context.createChannelMerger(2);
      merger.connect(context.destination);
      const source = new OscillatorNode(context);
      source.connect(await Rephase.createShifter(context, { semitones: 7 })).connect(merger, 0, 0);
      source.start();
      const buffer = [Float32Array.from({ length: 24000 }, (_, i) => Math.sin((2 * Math.PI * 440 * i) / 48000) / 2)];
      const player = await Rephase.createPlayer(context, { buffer, tune: { key: 'B\u266d', scale: [0] } });
      player.connect(merger, 0, 1);
      await player.start();
      const sound = await context.startRendering();
      return { names: Object.keys(Rephase), channels: [0, 1].map((c) => [...sound.getChannelData(c).subarray(9600)]) };
    });
    expect(names.sort()).toEqual(Object.keys(library).sort());
    [7, 1].forEach((semitones, c) =>
      expect(Math.abs(cents(pitchOf(channels[c]), shifted(440, semitones)))).toBeLessThan(2),
    );
  });
}
