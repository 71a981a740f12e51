import { expect } from '@playwright/test';
import { ISOLATIONS, open, test } from './open.js';

for (const isolation of ISOLATIONS) {
  test.describe(`the shifter, ${isolation}`, () => {
    test.beforeEach(({ page }) => open(page, isolation));

    test('shifts a tone, and reports on its work', async ({ page }) => {
      const { pitch, stats, latency, isNode } = await page.evaluate(async () => {
        const context = graph.offline(1, 2);
        const shifter = await rephase.createShifter(context, { semitones: 7 });
        graph
          .play(context, [signals.mix(signals.tone(440, 48000), signals.noise(48000, 1, 0.02))])
          .connect(shifter)
          .connect(context.destination);
        const [, right] = await graph.rendered(context);
        while (shifter.stats().updatedShare === 0) await new Promise((resolve) => setTimeout(resolve, 10));
        return {
          pitch: measures.pitchOf(right.subarray(9600)),
          stats: shifter.stats(),
          latency: shifter.latency,
          isNode: shifter instanceof AudioWorkletNode,
        };
      });
      expect(pitch).toBeCloseTo(440 * 2 ** (7 / 12), 0);
      expect({ latency, isNode }).toEqual({ latency: 0.02, isNode: true });
      expect(stats).toMatchObject({ overruns: 0, underruns: 0, badSamples: 0, sharedMemory: isolation === 'isolated' });
      expect(stats.updatedShare).toBeLessThan(1);
      expect(stats.inconsistencyDb).toBeLessThan(-15);
    });

    test('falls behind, says when the backlog is full, and goes live', async ({ page }) => {
      const result = await page.evaluate(async () => {
        const context = new AudioContext();
        const shifter = await rephase.createShifter(context, { rate: 0.5, maxBacklog: 0.2 });
        const full = graph.nextEvent(shifter, 'backlogfull');
        shifter.connect(context.destination);
        await full;
        const atLimit = shifter.backlog;
        shifter.rate.value = 1;
        await graph.elapse(context, 0.1);
        await shifter.goLive();
        return [atLimit, shifter.backlog];
      });
      expect(result).toEqual([0.2, 0]);
    });
  });
}

test.describe('the shifter', () => {
  test.beforeEach(({ page }) => open(page));

  test('plays its tail after the source ends, and follows a change from mono to stereo', async ({ page }) => {
    const residuals = await page.evaluate(async () => {
      const context = graph.offline(1, 2);
      const shifter = await rephase.createShifter(context);
      const [mono, left, right] = [1, 2, 3].map((seed) => signals.noise(9600, seed));
      graph.play(context, [mono]).connect(shifter).connect(context.destination);
      graph.play(context, [left, right], 0.5).connect(shifter);
      const output = await graph.rendered(context);
      const expected = (last) =>
        signals.join(new Float32Array(960), mono, new Float32Array(14400), last, new Float32Array(9600));
      return [left, right].map((last, c) => measures.residualDb(output[c], expected(last)));
    });
    expect(Math.max(...residuals)).toBeLessThan(-100);
  });

  test('follows automation of its parameters', async ({ page }) => {
    const pitches = await page.evaluate(async () => {
      const context = graph.offline(3);
      const shifter = await rephase.createShifter(context, { semitones: -12, channels: 1 });
      shifter.semitones.setValueAtTime(-12, 0.5).linearRampToValueAtTime(12, 1.5);
      shifter.wet.setValueAtTime(0, 2.3);
      graph
        .play(context, [signals.tone(440, 144000)])
        .connect(shifter)
        .connect(context.destination);
      const [output] = await graph.rendered(context);
      return [0.2, 1.9, 2.5].map((at) => measures.pitchOf(output.subarray(at * 48000, (at + 0.25) * 48000)));
    });
    [220, 880, 440].forEach((hz, i) => expect(pitches[i]).toBeCloseTo(hz, 0));
  });

  test('loads each kind of processor once for each context', async ({ page }) => {
    const loads = await page.evaluate(async () => {
      const context = graph.offline(1);
      const addModule = context.audioWorklet.addModule.bind(context.audioWorklet);
      let count = 0;
      context.audioWorklet.addModule = (url) => (count++, addModule(url));
      await Promise.all([rephase.createShifter(context), rephase.createShifter(context)]);
      await rephase.createPlayer(context, { buffer: [new Float32Array(1)] });
      return count;
    });
    expect(loads).toBe(2);
  });

  test('works with a render quantum other than 128 frames', async ({ page, browserName }) => {
    test.skip(browserName !== 'chromium', 'Only Chromium honours renderSizeHint');
    const result = await page.evaluate(async () => {
      const run = async (renderSizeHint) => {
        const context = new OfflineAudioContext({ length: 24000, sampleRate: 48000, renderSizeHint });
        graph
          .play(context, [signals.noise(24000)])
          .connect(await rephase.createShifter(context, { semitones: 3 }))
          .connect(context.destination);
        return (await graph.rendered(context))[0];
      };
      const [usual, odd] = [await run(128), await run(441)];
      return { same: usual.every((value, i) => value === odd[i]), peak: measures.peak(odd) };
    });
    expect(result.same).toBe(true);
    expect(result.peak).toBeGreaterThan(0.1);
  });

  test('refuses bad arguments by name', async ({ page }) => {
    const messages = await page.evaluate(() =>
      Promise.all([
        graph.refusal(() => rephase.createShifter(graph.offline(1), { semitones: 25 })),
        graph.refusal(() => rephase.createShifter(graph.offline(1), { pitch: 2 })),
        graph.refusal(() => rephase.createShifter(graph.offline(1), { workletUrl: 3 })),
        graph.refusal(() => rephase.createShifter({})),
      ]),
    );
    [/semitones .* -24 to 24/, /pitch is unknown/, /workletUrl must/, /context must/].forEach((pattern, i) =>
      expect(messages[i]).toMatch(pattern),
    );
  });
});
