// What a stream does for spoken replies: a quick start, flush, clear and live.
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { openStream } from '../../../src/index.ts';
import { between } from '../../support/drive.js';
import { cents, clickOf, energy, findSounds, levelRange, peak, pitchOf, residualDb } from '../../support/measures.js';
import { mockPlayer } from '../../support/processors.js';
import { join, noise, random, tone } from '../../support/signals.js';

const made = [];
afterEach(() => {
  made.splice(0).forEach((player) => player.dispose());
  vi.unstubAllGlobals();
});

/** A tone at 24 kHz. */
const reply = (hz, seconds) => tone(hz, Math.round(seconds * 24000), 24000);

describe.each([true, false])('a stream, with shared memory %s,', (shared) => {
  async function streamer(options, outputRate = 48000) {
    vi.stubGlobal('crossOriginIsolated', shared);
    const player = await mockPlayer({ stream: true, channels: 1, sampleRate: 24000, ...options }, outputRate);
    made.push(player);
    const events = [];
    for (const type of ['drained', 'ended']) player.addEventListener(type, () => events.push(type));
    await player.start();
    /** Renders, and waits for the events and figures. */
    const play = async (seconds) => {
      const [output] = player.pull(Math.round(seconds * outputRate));
      await player.pause(1e6);
      return output;
    };
    return { player, writer: openStream(player.stream), events, play };
  }

  test('starts once 100 ms is written, as 16-bit samples', async () => {
    const { writer, play } = await streamer({ sampleRate: 48000 });
    const pcm = Int16Array.from(noise(4800), (value) => 65535 * value);
    await writer.write([pcm.subarray(0, 2400)]);
    expect(peak(await play(0.5))).toBe(0);
    await writer.write([pcm.subarray(2400)]);
    const wanted = Float32Array.from(pcm.subarray(0, 4500), (value) => value / 32768);
    expect(residualDb(await play(0.1), wanted)).toBeLessThan(-100);
    await expect(writer.write([new Uint8Array(4)])).rejects.toThrow('or an Int16Array, not a Uint8Array');
    await expect(writer.write(pcm)).rejects.toThrow('for each channel, not an Int16Array');
  });

  test.each([0.25, 1, 1.25, 2, 4, 8, 16])('plays all of each flushed reply at rate %d', async (rate) => {
    const { player, writer, events, play } = await streamer({ rate });
    for (const [n, seconds] of [0.05, 0.18, 0.61, 0.05].entries()) {
      await writer.write([reply(1000, seconds)]);
      await writer.flush();
      const output = await play(0.9 * (seconds / rate));
      expect(events).toHaveLength(n);
      const whole = join(output, await play(0.1 + seconds / rate));
      const heard = energy(whole) / 0.125 / 48000;
      // Frames soften each edge, which tells most when the whole reply is shorter than a frame,
      // and no reply is squeezed into less than 16 ms.
      expect(heard).toBeGreaterThan((rate < 8 ? 0.8 : 0.7) * (seconds / rate));
      expect(heard).toBeLessThan(1.05 * Math.max(0.016, seconds / rate));
      expect(events).toEqual(Array(n + 1).fill('drained'));
    }
    expect(player.position).toBeCloseTo(0.89, 6);
    expect(player.stats().underruns).toBe(0);
  });

  test('joins flushed replies that follow at once, and holds back one that has only begun', async () => {
    const { player, writer, events, play } = await streamer({ sampleRate: 48000 });
    const input = noise(36000);
    // Not awaited: calls take effect in order.
    writer.write([input.subarray(0, 12000)]);
    writer.flush();
    writer.write([input.subarray(12000, 24000)]);
    writer.flush();
    await writer.write([input.subarray(24000, 25000)]);
    expect(residualDb(await play(1), join(input.subarray(0, 24000), new Float32Array(24000)))).toBeLessThan(-100);
    await writer.write([input.subarray(25000)]);
    await writer.flush();
    await writer.end();
    expect(residualDb(await play(1), input.subarray(24000))).toBeLessThan(-100);
    expect(events).toEqual(['drained', 'drained', 'ended']);
    expect(player.stats().underruns).toBe(0);
  });

  test.each([0.04, 0.02, 0.012, 0.005, 0.001])(
    'plays on with no gap when more is written %d s before a flush is heard',
    async (left) => {
      const { player, writer, play } = await streamer({ sampleRate: 48000 });
      const input = noise(48000);
      await writer.write([input.subarray(0, 24000)]);
      await writer.flush();
      const before = await play(0.5 - left);
      await writer.write([input.subarray(24000)]);
      await writer.flush();
      expect(residualDb(join(before, await play(0.5 + left)), input)).toBeLessThan(-90);
      expect(player.stats().underruns).toBe(0);
    },
  );

  test.each([{ semitones: 4 }, { rate: 0.8, latency: 0.12 }, { semitones: -3, live: true }])(
    'keeps a tone steady across such a join, with %o',
    async (options) => {
      const { player, writer, play } = await streamer(options);
      const input = reply(443, 1);
      await writer.write([input.subarray(0, 12000)]);
      await writer.flush();
      const parts = [await play(0.3)];
      parts.push(await play((0.5 - player.position) / (options.rate ?? 1) - 0.02));
      await writer.write([input.subarray(12000)]);
      const output = between(join(...parts, await play(0.3)), 0.2);
      expect(clickOf(output)).toBeLessThan(0.002);
      for (const level of levelRange(output, 480)) expect(Math.abs(level)).toBeLessThan(1);
    },
  );

  test.each([0.05, 0.102, 0.2])('ends once, though it is started and stopped again %d s on', async (seconds) => {
    const { player, writer, events, play } = await streamer();
    await writer.write([reply(440, 0.1)]);
    await writer.end();
    await play(seconds);
    for (const call of ['start', 'start', 'stop', 'start']) {
      await player[call]();
      await play(0.1);
    }
    expect(events).toEqual(['ended']);
  });

  test('refuses every call that is made right after dispose, and none made before', async () => {
    const { player, writer } = await streamer();
    const early = writer.write([reply(440, 0.01)]);
    player.dispose();
    const late = [
      writer.write([reply(440, 0.01)]),
      writer.write([reply(440, 0)]),
      writer.flush(),
      writer.clear(),
      writer.end(),
    ];
    await Promise.all([early, ...late.map((call) => expect(call).rejects.toThrow(/disposed/))]);
  });

  test('fires drained for a flush that comes late, or with nothing written', async () => {
    const { player, writer, events, play } = await streamer();
    await writer.flush();
    await writer.write([reply(440, 0.2)]);
    await play(0.18);
    expect(events).toEqual(['drained']);
    await writer.flush();
    await play(0.1);
    expect(events).toEqual(['drained', 'drained']);
    expect(player.stats().underruns).toBe(0);
  });

  test.each([0, 0.25, 1, 2, 16])('is silent 5 ms after a clear at rate %d, with no click', async (rate) => {
    const { player, writer, events, play } = await streamer({ maxBuffered: 4 });
    const waiting = [writer.write([reply(203, 30)]), writer.write([reply(203, 1)]), writer.flush()];
    await vi.waitFor(async () => expect(peak(await play(0.05))).toBeGreaterThan(0.4), 60_000);
    player.rate.value = rate;
    const before = await play(0.1);
    await Promise.all([writer.clear(), ...waiting]);
    await player.pause(1e6);
    expect([player.position, player.stats().ringFill]).toEqual([0, 0]);
    const after = await play(0.3);
    expect(peak(between(after, 0.005))).toBe(0);
    expect(clickOf(join(between(before, 0.09), after))).toBeLessThan(0.001);
    expect([events, player.stats().underruns]).toEqual([[], 0]);
  });

  test.each([0, 0.1])(
    'with a fade of %d s falls that long when it runs dry, and at most 5 ms at a clear',
    async (fade) => {
      const { writer, play } = await streamer({ fade, sampleRate: 48000 });
      const fallOf = (output) =>
        (output.findLastIndex((x) => x > 1e-6) - output.findLastIndex((x) => x > 0.49999)) / 48000;
      await writer.write([new Float32Array(24000).fill(0.5)]);
      expect(fallOf(await play(0.7))).toBeCloseTo(fade, 2);
      await writer.write([new Float32Array(48000).fill(0.5)]);
      const before = await play(0.3);
      await writer.clear();
      expect(fallOf(join(before, await play(0.3)))).toBeCloseTo(Math.min(fade, 0.005), 3);
    },
  );

  test('plays only the new sound after a clear, whether it is playing, paused or stopped', async () => {
    for (const halt of [null, 'pause', 'stop']) {
      const { player, writer, play } = await streamer({ sampleRate: 48000 });
      await writer.write([noise(48000)]);
      await play(0.2);
      if (halt) await player[halt]().then(() => player.pull(4800));
      // It starts in mid-wave, as after a seek.
      const next = tone(200, 24060).subarray(60);
      writer.clear();
      await writer.write([next]);
      await player.start();
      const output = between(await play(0.3), halt ? 0 : 0.005);
      expect(clickOf(join(new Float32Array(4), output))).toBeLessThan(0.001);
      expect(residualDb(between(output, 0.005), between(next, 0.005, 0.29))).toBeLessThan(-100);
      expect(player.position).toBeCloseTo(output.length / 48000, 4);
    }
  });

  test('can be cleared after its end, which then comes at once', async () => {
    const { writer, events, play } = await streamer();
    await writer.write([reply(440, 1)]);
    await writer.end();
    await play(0.1);
    await writer.clear();
    expect(peak(between(await play(0.1), 0.005))).toBe(0);
    expect(events).toEqual(['ended']);
  });

  test('loses and repeats nothing, however writes, flushes and underruns fall', async () => {
    const step = fc.record({ frames: fc.nat(1500), flush: fc.boolean(), wait: fc.nat(150) });
    await fc.assert(
      fc.asyncProperty(fc.array(step, { maxLength: 10 }), fc.constantFrom(0.01, 0.045), async (steps, latency) => {
        const { player, writer, play } = await streamer({ sampleRate: 8000, latency }, 8000);
        const parts = [];
        let written = 0;
        for (const { frames, flush, wait } of steps) {
          await writer.write([new Float32Array(frames).fill(0.5)]);
          written += frames;
          if (flush) await writer.flush();
          parts.push(await play(wait / 1000));
        }
        await writer.end();
        const output = join(...parts, await play(2));
        // Each underrun fades out and in, which takes away 40 frames' worth.
        const heard = output.reduce((sum, value) => sum + 2 * value, 0);
        const { underruns } = player.stats();
        expect(heard).toBeLessThan(written + 0.01);
        expect(heard).toBeGreaterThan(written - 41 * underruns - 0.01);
        expect(player.position).toBe(written / 8000);
      }),
      { seed: 3, numRuns: 30 },
    );
  });

  /** Writes a tone as it would arrive in real time, each chunk up to `jitter` seconds late. */
  async function arrive(options, seconds, chunk, jitter, backlog = 0, prelude = undefined) {
    const { player, writer, play } = await streamer({ sampleRate: 8000, ...options }, 8000);
    const before = (await prelude?.(writer, play)) ?? 0;
    const input = tone(440, (seconds + backlog + 1) * 8000, 8000);
    const next = random(7);
    const parts = [];
    let [now, written] = [0, 0];
    for (let due = 0; due < seconds; due += chunk) {
      const arrival = Math.max(now, Math.round((due + jitter * next()) * 8000));
      parts.push(await play((arrival - now) / 8000));
      now = arrival;
      await writer.write([input.subarray(written, (written = Math.round((backlog + due + chunk) * 8000)))]);
    }
    return { output: join(...parts), behind: before + written / 8000 - player.position, ...player.stats() };
  }

  test.each([
    [1.25, 60, 0.02, 0.05],
    [1.25, 20, 0.1, 0.1],
    [16, 10, 0.04, 0.05],
  ])('with live has no underrun at rate %d for %d s, with chunks of %d s and jitter of %d s', async (rate, ...feed) => {
    const { output, behind, underruns } = await arrive({ live: true, rate }, ...feed);
    expect(underruns).toBe(0);
    expect(behind).toBeLessThan(0.4);
    const [[from]] = findSounds(output, 0.25, 80);
    expect(from / 8000).toBeLessThan(0.35);
    expect(levelRange(output.subarray(from), 400)[0]).toBeGreaterThan(-0.5);
    expect(Math.abs(cents(pitchOf(output.subarray(-8000), 8000), 440))).toBeLessThan(1);
  });

  test('with live catches up at its rate, and without it runs dry', async () => {
    expect((await arrive({ live: true, rate: 1.25 }, 2, 0.02, 0, 1.5)).behind).toBeCloseTo(1.03, 1);
    expect((await arrive({ live: true, rate: 1.25 }, 9, 0.02, 0, 1.5)).behind).toBeLessThan(0.35);
    expect((await arrive({ rate: 1.25 }, 4, 0.02, 0)).underruns).toBeGreaterThan(2);
  });

  test.each([
    ['at once after a clear', true, 4],
    ['when chunks come in time again', false, 30],
  ])('with live gives up the reserve of 30 underruns %s', async (_, clears, seconds) => {
    const stutter = async (writer, play) => {
      for (let n = 0; n < 30; n++) await writer.write([tone(440, 1600, 8000)]).then(() => play(0.6));
      if (clears) await writer.clear();
      return clears ? 0 : 6;
    };
    const options = { live: true, rate: 1.5, maxBuffered: 10 };
    const { behind, underruns } = await arrive(options, seconds, 0.04, 0.02, clears ? 1.5 : 4, stutter);
    expect(underruns).toBe(30);
    expect(behind).toBeLessThan(0.4);
  });

  test('with live keeps the reserve that a jittery writer needs', async () => {
    expect((await arrive({ live: true, rate: 1.25 }, 60, 0.1, 0.6)).underruns).toBeLessThan(5);
  });

  test('settles after one underrun when chunks come only just in time', async () => {
    for (const chunk of [0.1, 1]) expect((await arrive({}, 8, chunk, 0.01)).underruns).toBe(1);
  });
});
