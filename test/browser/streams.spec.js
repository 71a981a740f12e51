import { expect } from '@playwright/test';
import { ISOLATIONS, open, test } from './open.js';

for (const isolation of ISOLATIONS) {
  test.describe(`streams, ${isolation}`, () => {
    test.beforeEach(({ page }) => open(page, isolation));

    test('a worker-fed player has no gap when the page stalls for longer than its ring lasts', async ({ page }) => {
      const result = await page.evaluate(async () => {
        const { writeFromWorker } = await load('streams');
        const context = new AudioContext({ sampleRate: 48000 });
        const player = await rephase.createPlayer(context, {
          stream: true,
          channels: 1,
          maxBuffered: 1,
          latency: 0.02,
        });
        const heard = await graph.record(player);
        const input = signals.noise(4 * 48000);
        writeFromWorker(
          player.stream,
          Array.from({ length: 192 }, (_, n) => [input.slice(1000 * n, 1000 * n + 1000)]),
        );
        while (player.stats().ringFill < 48000) await graph.elapse(context, 0.02);
        await player.start();
        const ended = graph.nextEvent(player, 'ended');
        await graph.elapse(context, 0.2);
        for (const end = performance.now() + 1500; performance.now() < end;);
        await ended;
        await graph.elapse(context, 0.1);
        const output = heard();
        const start = output.findIndex((value) => value !== 0);
        return {
          residual: measures.residualDb(output.subarray(start), input),
          underruns: player.stats().underruns,
          position: player.position,
        };
      });
      expect(result).toMatchObject({ underruns: 0, position: 4 });
      expect(result.residual).toBeLessThan(-100);
    });

    test('a vocoder plays a worker’s magnitudes at their pitch and level, and ends', async ({ page }) => {
      const result = await page.evaluate(async () => {
        const { writeFromWorker, framesOf } = await load('streams');
        const context = new AudioContext({ sampleRate: 48000 });
        const vocoder = await rephase.createVocoder(context, { sampleRate: 24000, maxBuffered: 1 });
        const heard = await graph.record(vocoder);
        const frames = await framesOf(signals.tone(440, 48000, 24000));
        const ended = graph.nextEvent(vocoder, 'ended');
        await writeFromWorker(vocoder.stream, [frames]);
        const fillAtEnd = vocoder.stats().ringFill;
        await ended;
        await graph.elapse(context, 0.1);
        const output = heard();
        const [from, to] = measures.findSounds(output, 0.25, 480).at(-1);
        const middle = output.subarray(to - 48000, to - 12000);
        return {
          pitch: measures.pitchOf(middle),
          level: measures.levelDb(middle),
          seconds: (to - from) / 48000,
          fillAtEnd,
          ...vocoder.stats(),
        };
      });
      expect(Math.abs(result.pitch - 440)).toBeLessThan(1);
      expect(Math.abs(result.level)).toBeLessThan(0.5);
      expect(result.seconds).toBeCloseTo(2, 1);
      expect(result.fillAtEnd).toBeLessThanOrEqual(94);
      expect(result).toMatchObject({ ringFill: 0, sharedMemory: isolation === 'isolated' });
    });

    test('a tap passes its input on, and brings every sample to a worker', async ({ page }) => {
      const result = await page.evaluate(async () => {
        const { readInWorker } = await load('streams');
        const context = new AudioContext({ sampleRate: 48000 });
        const tap = await rephase.createTap(context, { channels: 1, maxBuffered: 30 });
        const passed = await graph.record(tap);
        const input = signals.noise(48000);
        const reading = readInWorker(tap.stream, 48000);
        graph.play(context, [input], (128 * Math.ceil((context.currentTime + 0.2) * 375)) / 48000).connect(tap);
        const read = await reading;
        await graph.elapse(context, 0.1);
        const output = passed();
        const copies = [read, output.subarray(output.findIndex((value) => value !== 0))];
        return {
          worst: Math.max(...copies.map((copy) => measures.residualDb(copy, input))),
          overruns: tap.stats().overruns,
        };
      });
      expect(result.worst).toBeLessThan(-100);
      expect(result.overruns).toBe(0);
    });

    test('a tap that is not read counts an overrun, and its reader ends with the node', async ({ page }) => {
      const frames = await page.evaluate(async () => {
        const context = new AudioContext({ sampleRate: 48000 });
        const tap = await rephase.createTap(context, { maxBuffered: 0.1 });
        tap.connect(context.destination);
        while (tap.stats().overruns === 0) await graph.elapse(context, 0.02);
        let first;
        for await (const chunk of rephase.readTap(tap.stream)) {
          if (!first) tap.dispose();
          first ??= chunk.map((samples) => samples.length);
        }
        return first;
      });
      expect(frames).toEqual([4736, 4736]);
    });
  });
}

test('a player obeys commands that were awaited before an offline render', async ({ page }) => {
  await open(page);
  const result = await page.evaluate(async () => {
    const context = graph.offline(1, 2);
    const buffer = new AudioBuffer({ length: 22050, sampleRate: 44100 });
    buffer.copyToChannel(signals.tone(440, 22050, 44100), 0);
    const player = await rephase.createPlayer(context, { buffer, semitones: 12, rate: 0.8 });
    player.connect(context.destination);
    await player.start(0.25);
    const ended = graph.nextEvent(player, 'ended');
    const [, right] = await graph.rendered(context);
    await ended;
    const [[from, to]] = measures.findSounds(right, 0.25, 480);
    return {
      from: from / 48000,
      to: to / 48000,
      pitch: measures.pitchOf(right.subarray(from, to)),
      duration: player.duration,
    };
  });
  expect(result).toEqual({
    from: expect.closeTo(0.25, 2),
    to: expect.closeTo(0.875, 2),
    pitch: expect.closeTo(880, 0),
    duration: 0.5,
  });
});
