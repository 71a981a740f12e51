import { expect } from '@playwright/test';
import { ISOLATIONS, open, test } from './open.js';

for (const isolation of ISOLATIONS) {
  test.describe(isolation, () => {
    test.beforeEach(({ page }) => open(page, isolation));

    test('a tap yields every sample of an offline render, read during it or afterwards', async ({ page }) => {
      const results = await page.evaluate(async () => {
        const { create } = await load('contexts');
        const { readAll } = await load('tap');
        const results = [];
        for (const [kind, seconds, early] of [
          ['native', 1, true],
          ['native', 5.125, false],
          ['tone', 1, false],
        ]) {
          const { context, raw } = await create(kind, seconds);
          const input = signals.noise(48000 * seconds);
          const tap = await rephase.createTap(context, { channels: 1 });
          graph.play(raw, [input]).connect(tap).connect(raw.destination);
          const reading = early && readAll(tap);
          await raw.startRendering();
          const read = await (reading || readAll(tap));
          results.push([read.length, read.every((value, i) => value === input[i]), tap.stats().overruns]);
        }
        return results;
      });
      expect(results).toEqual([48000, 246000, 48000].map((frames) => [frames, true, 0]));
    });

    test('a reader gets what the tap still held when it was disposed or its context closed', async ({ page }) => {
      const counts = await page.evaluate(async () => {
        const { readAll } = await load('tap');
        const run = async (end) => {
          const context = new AudioContext();
          const tap = await rephase.createTap(context, { channels: 1, maxBuffered: 60 });
          const source = graph.play(context, [new Float32Array(3000).fill(0.5)], context.currentTime + 0.1);
          source.connect(tap).connect(context.destination);
          await graph.nextEvent(source, 'ended');
          await graph.elapse(context, 0.05);
          await end(tap);
          return (await readAll(tap)).filter((value) => value > 0.25).length;
        };
        return Promise.all([run((tap) => tap.dispose()), run((tap) => tap.context.close())]);
      });
      for (const count of counts) expect(Math.abs(count - 3000)).toBeLessThanOrEqual(1);
    });

    test('a reader can leave while its context is suspended', async ({ page }) => {
      const results = await page.evaluate(async () => {
        const context = new AudioContext();
        await context.suspend();
        const chunks = rephase.readTap((await rephase.createTap(context)).stream);
        const results = await Promise.all([chunks.next(), chunks.return()]);
        await context.close();
        return results.map(({ done }) => done);
      });
      expect(results).toEqual([true, true]);
    });

    test('a tap records blocks that are longer than maxBuffered', async ({ page }) => {
      const heard = await page.evaluate(async () => {
        const context = new AudioContext({ sampleRate: 48000, renderSizeHint: 4096 });
        const tap = await rephase.createTap(context, { channels: 1, maxBuffered: 0.05 });
        const source = new ConstantSourceNode(context);
        source.connect(tap).connect(context.destination);
        source.start();
        let frames = 0;
        for await (const [samples] of rephase.readTap(tap.stream)) {
          frames += samples.filter((value) => value === 1).length;
          if (frames >= 3 * 4096) break;
        }
        return frames;
      });
      expect(heard).toBeGreaterThanOrEqual(3 * 4096);
    });
  });
}
