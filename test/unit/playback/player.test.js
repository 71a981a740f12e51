import { describe, expect, test } from 'vitest';
import { between } from '../../support/drive.js';
import {
  cents,
  centroid,
  clickOf,
  findSounds,
  levelDb,
  levelRange,
  peak,
  pitchOf,
  residualDb,
  shifted,
} from '../../support/measures.js';
import { playerOf } from '../../support/players.js';
import { mockPlayer } from '../../support/processors.js';
import { addBeep, noise, tone } from '../../support/signals.js';

const endingsOf = async (player) => (await player.events()).filter((type) => type === 'ended').length;

describe('the transport', () => {
  test.each([0, 1, 4801])('starts on frame %d exactly, and plays the clip whole', async (frame) => {
    const clip = noise(9600);
    const player = await playerOf(clip);
    await player.start(frame / 48000);
    const output = player.play(0.5);
    expect(peak(output.subarray(0, frame))).toBe(0);
    expect(residualDb(output.subarray(frame), clip)).toBeLessThan(-100);
  });

  test('starts at an offset and stops on time, without clicks', async () => {
    const clip = tone(440, 48000);
    const player = await playerOf(clip);
    await player.start(0.1, 0.2506);
    await player.stop(0.5006);
    const output = player.play(0.6);
    expect(residualDb(between(output, 0.11), between(clip, 0.2606, 0.6))).toBeLessThan(-50);
    expect(peak(between(output, 0.5006))).toBe(0);
    expect(clickOf(output)).toBeLessThan(0.002);
    expect(await endingsOf(player)).toBe(1);
  });

  test('fires ended once, after the last sample, and can play again', async () => {
    const player = await playerOf(tone(440, 24000), { rate: 0.5 });
    for (const endings of [1, 2]) {
      await player.start();
      expect(Math.abs(levelDb(between(player.play(1), 0.96, 0.99)))).toBeLessThan(2);
      expect(await endingsOf(player)).toBe(endings - 1);
      player.play(0.02);
      expect([await endingsOf(player), player.position]).toEqual([endings, 0.5]);
      expect(peak(player.play(0.1))).toBe(0);
    }
  });

  test('pauses, and goes on from the very next sample', async () => {
    const clip = noise(48000);
    const player = await playerOf(clip);
    await player.start();
    await player.pause(0.25);
    expect(peak(between(player.play(0.5), 0.25))).toBe(0);
    expect(player.position).toBeCloseTo(0.25, 6);
    await player.start();
    expect(residualDb(between(player.play(0.25), 0.005), between(clip, 0.255, 0.5))).toBeLessThan(-100);
    expect(await endingsOf(player)).toBe(0);
  });

  test('seeks while playing and while stopped, and its position is what is heard', async () => {
    const player = await playerOf(addBeep(new Float32Array(96000), 72000, 480), { rate: 0.5, semitones: 4 });
    await player.seek(0.5);
    expect(player.position).toBe(0.5);
    await player.start();
    player.play(0.2);
    expect(player.position).toBeCloseTo(0.6, 6);
    await player.seek(1.4);
    expect(player.position).toBe(1.4);
    const heardAt = centroid(player.play(0.4)) / 48000;
    expect(player.position - 0.5 * (0.4 - heardAt)).toBeCloseTo(1.5, 2);
  });

  test('obeys several cues in the order of their times', async () => {
    const player = await playerOf(tone(440, 96000));
    await Promise.all([player.stop(0.4), player.stop(0.2), player.start(0.3), player.start(0.1)]);
    const sounds = findSounds(player.play(0.5), 0.01, 100).flat();
    [0.1, 0.2, 0.3, 0.4].forEach((time, i) => expect(sounds[i] / 48000).toBeCloseTo(time, 2));
    expect(sounds).toHaveLength(4);
  });

  test.each([0, 1])('plays a clip of %d samples, and ends', async (length) => {
    const player = await playerOf(new Float32Array(length).fill(0.5));
    await player.start();
    expect(player.play(0.1)[0]).toBeCloseTo(0.5 * length, 5);
    expect(await endingsOf(player)).toBe(1);
  });
});

test.each([8000, 44100, 192000])('a clip at %d Hz has its right pitch and length', async (sampleRate) => {
  const player = await playerOf(tone(440, sampleRate, sampleRate), { sampleRate, semitones: 3 });
  await player.start();
  const output = player.play(1.2);
  expect(Math.abs(cents(pitchOf(between(output, 0.2, 0.8)), shifted(440, 3)))).toBeLessThan(1);
  expect(findSounds(output, 0.25, 480)[0][1] / 48000).toBeCloseTo(1, 2);
});

test('what a clip holds above the context’s Nyquist frequency does not alias', async () => {
  const player = await playerOf(tone(30000, 96000, 96000), { sampleRate: 96000 });
  await player.start();
  expect(levelDb(between(player.play(0.8), 0.2))).toBeLessThan(-60);
});

describe('direction', () => {
  test('a negative rate plays the clip backwards from its end', async () => {
    const clip = noise(9600);
    const player = await playerOf(clip, { rate: -1 });
    await player.start();
    expect(residualDb(player.play(0.3), clip.toReversed())).toBeLessThan(-100);
    expect([await endingsOf(player), player.position]).toEqual([1, 0]);
  });

  test('a rate that slides through a freeze into reverse keeps the tone', async () => {
    const player = await playerOf(tone(440, 96000));
    player.rate.curve = (time) => (time < 1 ? 1 - time : time < 2 ? 0 : 2 - time);
    await player.start(0, 1);
    const output = between(player.play(3), 0.1);
    expect(player.position).toBeCloseTo(1, 3);
    expect(clickOf(output)).toBeLessThan(0.002);
    for (const level of levelRange(output, 1920)) expect(Math.abs(level)).toBeLessThan(0.5);
  });
});

describe('loops', () => {
  test.each([0.8, -0.8])('fifty at rate %d do not drift', async (rate) => {
    const player = await playerOf(addBeep(new Float32Array(48000), 18000, 240, 3000), {
      rate,
      loop: { start: 0.25, end: 0.5 },
    });
    await player.start(0, 0.375 - 0.1 * Math.sign(rate));
    const output = player.play(50 * 0.3125);
    for (let n = 0; n < 50; n++)
      expect(Math.abs(centroid(between(output, n * 0.3125, (n + 1) * 0.3125)) / 48 - 125)).toBeLessThan(0.5);
  });

  test.each([
    ['that join by themselves', 440, { start: 0.25, end: 0.5 }],
    ['that cut a cycle', 441.7, { start: 0.25, end: 0.5 }],
    ['of a whole clip that cuts a cycle', 440.6, true],
  ])('fifty %s make no click', async (_, hz, loop) => {
    const player = await playerOf(tone(hz, 24000), { rate: 0.8, loop });
    await player.start();
    expect(clickOf(between(player.play(50 * 0.3125), 0.1))).toBeLessThan(0.002);
  });

  const hit = (i) => 0.8 * Math.exp(-i / 240) * Math.sin((2 * Math.PI * 1000 * i) / 48000);

  test.each([
    ['silence', 0, 0],
    ['a note', 0, 0.2],
    ['a note, in mid-clip', 0.25, 0.2],
  ])('one that starts on a hit and ends in %s keeps its downbeat', async (_, start, level) => {
    const clip = tone(131, (start + 0.5) * 48000, 48000, level).map(
      (x, i) => x + (i < start * 48000 ? 0 : hit(i - start * 48000)),
    );
    const player = await playerOf(clip, { loop: { start } });
    await player.start(0, start);
    const output = player.play(2);
    for (const pass of [0.5, 1, 1.5]) {
      expect(residualDb(between(output, pass, pass + 0.49), between(clip, start, start + 0.49))).toBeLessThan(-100);
      expect(peak(between(output, pass - 0.01, pass))).toBeLessThan(1.26 * level + 1e-6);
    }
  });

  test('one that starts on a hit keeps it backwards too', async () => {
    const clip = new Float32Array(24000).map((_, i) => hit(i));
    const player = await playerOf(clip, { loop: true, rate: -1 });
    await player.start();
    expect(residualDb(between(player.play(1.5), 1), clip.toReversed())).toBeLessThan(-100);
  });

  test.each([
    [24, 1000],
    [60, 1000],
    [127, 1000],
    [60, 0],
    [127, 0],
  ])('one of %d samples from sample %d on is crossfaded, unless fade is 0', async (length, start) => {
    const [clip, loop] = [tone(150, 4800), { start: start / 48000, end: (start + length) / 48000 }];
    const steepest = async (fade) => {
      const player = await playerOf(clip, { loop, fade });
      await player.start();
      const output = between(player.play(0.2), 0.1);
      return peak(output.subarray(1).map((x, i) => x - output[i]));
    };
    const step = Math.abs(clip[start + length - 1] - clip[start]);
    expect(await steepest(0)).toBeCloseTo(step, 5);
    expect(await steepest(undefined)).toBeLessThan(step / 4);
  });

  test.each([
    [2, 1],
    [9, -1],
  ])('a turn at %d s, on the way to the loop, plays away from it', async (place, rate) => {
    const clip = addBeep(new Float32Array(480000), (place - 0.3 * rate) * 48000, 480);
    const player = await playerOf(clip, { rate, loop: { start: 6, end: 7 } });
    await player.start(0, place - 0.5 * rate);
    player.play(0.5);
    player.rate.value = -rate;
    const output = player.play(0.5);
    expect(player.position).toBeCloseTo(place - 0.5 * rate, 9);
    expect(centroid(output) / 48000).toBeCloseTo(0.3, 3);
    player.play(2);
    expect([player.position, await player.events()]).toEqual([rate > 0 ? 0 : 10, ['ended']]);
  });

  test.each([0, 0.0001, 0.01])('a turn %d s into the loop stays in it', async (into) => {
    const player = await playerOf(noise(48000), { loop: { start: 0.25, end: 0.5 } });
    player.rate.curve = (time) => (time < 0.25 + into ? 1 : -1);
    await player.start();
    player.play(0.35 + 2 * into);
    expect(player.position).toBeCloseTo(0.4, 4);
  });

  test('one that joins by itself is played untouched, and can be left', async () => {
    const clip = noise(4800);
    const player = await playerOf(clip, { loop: true });
    await player.start();
    expect(residualDb(between(player.play(0.35), 0.2), clip)).toBeLessThan(-100);
    await player.setLoop(false);
    expect(residualDb(player.play(0.1), between(clip, 0.05))).toBeLessThan(-10);
    expect(await endingsOf(player)).toBe(1);
  });
});

test('players at ±6 semitones stay together for five minutes, under a changing rate', async () => {
  const clip = addBeep(new Float32Array(48000), 24000, 240, 3000);
  const times = [];
  for (const semitones of [6, -6]) {
    const player = await playerOf(clip, { semitones, loop: true });
    await player.start();
    for (let step = 0; step < 2990; step++) {
      player.rate.value = step % 2 ? 0.75 : 1.25;
      player.pull(4800, 4800);
    }
    player.rate.value = 1;
    times.push(centroid(player.play(1)) / 48);
  }
  for (const time of times) expect(Math.abs(time - 500)).toBeLessThan(0.5);
});

test('bad arguments are refused by name', async () => {
  const clip = new Float32Array(48000);
  await expect(playerOf(clip, { loop: { start: 0.5, end: 0.25 } })).rejects.toThrow(
    /loop.end must be at least a sample after loop.start/,
  );
  await expect(playerOf(clip, { loop: { end: 2 } })).rejects.toThrow(/loop.end .* 0 to 1/);
  await expect(playerOf(clip, { rate: -17 })).rejects.toThrow(/rate .* -16 to 16/);
  await expect(playerOf(clip, { channels: 2 })).rejects.toThrow(/channels is unknown/);
  await expect(mockPlayer({ buffer: [clip, clip.subarray(1)] })).rejects.toThrow(/buffer\[1\] must have the length/);
  await expect(mockPlayer({})).rejects.toThrow(/buffer must be an AudioBuffer/);
  const player = await playerOf(clip);
  await expect(player.start(-1)).rejects.toThrow(/when .* 0 or more/);
  await expect(player.start(0, NaN)).rejects.toThrow(/offset .* 0 to 1/);
  await expect(player.start(0, 0, -1)).rejects.toThrow(/duration .* 0 or more/);
  await expect(player.seek(0, NaN)).rejects.toThrow(/when .* 0 or more/);
  await expect(player.seek()).rejects.toThrow(/offset/);
  await expect(player.setLoop(null)).rejects.toThrow(/loop must be/);
});
