import { expect } from '@playwright/test';
import { ISOLATIONS, open, test } from './open.js';

for (const isolation of ISOLATIONS) {
  for (const place of ['page', 'worker']) {
    test.describe(`a stream written from the ${place}, ${isolation},`, () => {
      test.beforeEach(({ page }) => open(page, isolation));

      test('has an awaited write from the first sample of an offline render', async ({ page }) => {
        const worst = await page.evaluate(async (place) => {
          const openWriter = place === 'page' ? rephase.openStream : (await load('streams')).openInWorker;
          const residuals = [];
          for (let n = 1; n <= 5; n++) {
            const context = graph.offline(0.25);
            const player = await rephase.createPlayer(context, { stream: true, channels: 1 });
            player.connect(context.destination);
            await player.start();
            const input = signals.noise(48000, n);
            await openWriter(player.stream).write([input]);
            residuals.push(measures.residualDb((await graph.rendered(context))[0], input.subarray(0, 12000)));
          }
          return Math.max(...residuals);
        }, place);
        expect(worst).toBeLessThan(-100);
      });

      test('stops at a clear with no click, and then plays all of a flushed reply of 50 ms', async ({ page }) => {
        const result = await page.evaluate(async (place) => {
          const openWriter = place === 'page' ? rephase.openStream : (await load('streams')).openInWorker;
          const context = new AudioContext({ sampleRate: 48000 });
          const player = await rephase.createPlayer(context, {
            stream: true,
            channels: 1,
            sampleRate: 24000,
            rate: 1.25,
          });
          const heard = await graph.record(player);
          const writer = openWriter(player.stream);
          const waiting = writer.write([signals.tone(203, 60 * 24000, 24000)]);
          await player.start();
          while (player.position < 0.2) await graph.elapse(context, 0.02);
          // With the clock stopped, the moment of the clear is known to the sample.
          await context.suspend();
          // Any command brings the position up to date.
          await player.pause(1e6);
          const clearedAt = player.position;
          await Promise.all([writer.clear(), waiting]);
          await context.resume();
          await graph.elapse(context, 0.1);
          const drained = graph.nextEvent(player, 'drained');
          await writer.write([Int16Array.from(signals.tone(1000, 1200, 24000), (value) => 32767 * value)]);
          await writer.flush();
          await drained;
          await graph.elapse(context, 0.1);
          const output = heard();
          const [[from, to], [replyFrom, replyTo], ...others] = measures.findSounds(output, 0.001, 480);
          return {
            others,
            overhang: (to - from) / 48000 - clearedAt / 1.25,
            click: measures.clickOf(output.subarray(from + 2400, to + 480)),
            replySeconds: measures.energy(output.subarray(replyFrom, replyTo)) / 0.125 / 48000,
            position: player.position,
            underruns: player.stats().underruns,
          };
        }, place);
        expect(result).toMatchObject({ others: [], position: 0.05, underruns: 0 });
        expect(result.click).toBeLessThan(0.001);
        expect(result.replySeconds).toBeCloseTo(0.04, 2);
        expect(result.overhang).toBeLessThan(0.01);
      });
    });
  }
}
