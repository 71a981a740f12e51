import { afterEach, describe, expect, test, vi } from 'vitest';
import { openStream } from '../../../src/index.ts';
import { between } from '../../support/drive.js';
import { clickOf, findSounds, peak, residualDb } from '../../support/measures.js';
import { mockPlayer } from '../../support/processors.js';
import { join, noise, tone } from '../../support/signals.js';

const made = [];
afterEach(() => {
  made.splice(0).forEach((player) => player.dispose());
  vi.unstubAllGlobals();
});

describe.each([true, false])('a stream, with shared memory %s,', (shared) => {
  async function streamer(options) {
    vi.stubGlobal('crossOriginIsolated', shared);
    const player = await mockPlayer({ stream: true, channels: 1, ...options });
    made.push(player);
    expect(player.stats().sharedMemory).toBe(shared);
    const filled = (frames) =>
      vi.waitFor(
        async () => (await player.pause(1e6), expect(player.stats().ringFill).toBeGreaterThanOrEqual(frames)),
        60_000,
      );
    return { player, writer: openStream(player.stream), filled };
  }

  test('sounds the same in any chunks', async () => {
    const [input, settings] = [noise(12000), { semitones: 4, rate: 0.8 }];
    const outputs = [];
    for (const chunk of [1, 127, 12000]) {
      const { player, writer } = await streamer(settings);
      for (let at = 0; at < input.length; at += chunk) await writer.write([input.subarray(at, at + chunk)]);
      await writer.end();
      await player.start(0.1);
      const ended = new Promise((resolve) => player.addEventListener('ended', resolve));
      outputs.push(player.pull(24000)[0]);
      await ended;
      expect(player.position).toBe(0.25);
      expect(player.stats().underruns).toBe(0);
    }
    for (const output of outputs) expect(residualDb(output, outputs[0])).toBe(-Infinity);
    const [[from, to]] = findSounds(outputs[0], 0.1, 100);
    expect(from / 48000).toBeCloseTo(0.1, 2);
    expect(to / 48000).toBeCloseTo(0.1 + 0.25 / 0.8, 2);
  });

  test('holds back a writer that runs ahead, and loses nothing', async () => {
    const { player, writer, filled } = await streamer({ maxBuffered: 1, latency: 0.02 });
    const input = noise(144000);
    let written = false;
    const writing = writer.write([input]).then(() => ((written = true), writer.end()));
    await player.start();
    const parts = [];
    for (let step = 0; step < 4; step++) {
      await filled(40000);
      expect(written).toBe(false);
      expect(player.stats().ringFill).toBeLessThanOrEqual(48000);
      parts.push(player.pull(24000)[0]);
    }
    await filled(40000);
    parts.push(player.pull(24000)[0]);
    await writing;
    parts.push(player.pull(24000)[0]);
    expect(residualDb(join(...parts), input)).toBeLessThan(-100);
  });

  test('fades out when it runs dry, counts that once, and goes on where it stopped', async () => {
    const { player, writer, filled } = await streamer();
    const input = tone(443, 72000);
    await writer.write([input.subarray(0, 24000)]);
    await filled(24000);
    await player.start();
    const [before] = player.pull(48000);
    await writer.write([input.subarray(24000)]);
    await writer.end();
    await player.pause(1e6);
    const stoppedAt = player.position;
    const [after] = player.pull(72000);
    expect(player.stats().underruns).toBe(1);
    expect(peak(between(before, stoppedAt))).toBe(0);
    expect(clickOf(between(join(before, after), 0.01, 2))).toBeLessThan(0.002);
    expect(residualDb(between(after, 0.005), between(input, stoppedAt + 0.005))).toBeLessThan(-100);
  });

  test('gets going with the smallest ring at the highest rate', async () => {
    const { player, writer } = await streamer({ maxBuffered: 0.05, rate: 4, latency: 0.12, sampleRate: 8000 });
    const writing = writer.write([tone(440, 80000, 8000)]);
    await player.start();
    await vi.waitFor(() => expect(peak(player.pull(4800)[0])).toBeGreaterThan(0.4), 60_000);
    player.dispose();
    await expect(writing).rejects.toThrow(/disposed/);
  });

  test('refuses bad chunks, a second writer and writes after the end', async () => {
    const { player, writer } = await streamer({ channels: 2 });
    await expect(writer.write([new Float32Array(4)])).rejects.toThrow(/channels must hold 2/);
    await expect(writer.write([new Float32Array(4), new Float32Array(5)])).rejects.toThrow(/channels\[1\]/);
    expect(() => openStream(player.stream)).toThrow(/one writer/);
    expect(() => openStream(player)).toThrow(/handle must be/);
    await writer.end();
    await expect(writer.write([new Float32Array(4), new Float32Array(4)])).rejects.toThrow(/has ended/);
  });
});
