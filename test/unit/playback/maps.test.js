// Time maps and pitch maps, from a player and from a render.
import { describe, expect, test } from 'vitest';
import { createStretcher, render } from '../../../src/index.ts';
import { between } from '../../support/drive.js';
import { cents, clickOf, findSounds, peak, pitchOf, shifted } from '../../support/measures.js';
import { playerOf } from '../../support/players.js';
import { join, noise, tone } from '../../support/signals.js';

// prettier-ignore
const MAPS = {
  timeMap: [[0.3, 0.6], [0.9, 0.9], [1.3, 1.4], [1.6, 1.7], [2.2, 1.9], [2.4, 2.4]],
  pitchMap: [[0.1, -3], [1, 4], [1.4, 4], [1.4, -1], [2.3, -6], [2.8, 7]],
};
const renderMono = async (samples, options) => (await render([samples], { sampleRate: 48000, ...options }))[0];

/** Straight lines through pairs, which are level outside them. */
function along(pairs, x) {
  const n = pairs.findIndex(([from]) => from > x);
  if (n <= 0) return pairs.at(n)[1];
  const [[x0, y0], [x1, y1]] = [pairs[n - 1], pairs[n]];
  return y0 + ((x - x0) * (y1 - y0)) / (x1 - x0);
}
const TIMES = [[0, 0], ...MAPS.timeMap, [12.4, 12.4]];
const outputAt = (source) => along(TIMES, source);
const sourceAt = (output) =>
  along(
    TIMES.map((pair) => pair.toReversed()),
    output,
  );

const HITS = Array.from({ length: 29 }, (_, n) => 0.1 * (n + 1) + 0.003 * (n % 4));
const CLICKS = noise(3 * 48000, 1, 0.0005);
for (const time of HITS) CLICKS[Math.round(48000 * time)] = 0.8;
const TONE = tone(880, 3 * 48000);
const hitsOf = (output) => findSounds(output, 0.1 * peak(output), 480).map(([from]) => from / 48);

function expectHits(output, seconds) {
  const heard = hitsOf(output);
  expect(heard).toHaveLength(seconds.length);
  expect(Math.max(...heard.map((ms, n) => Math.abs(ms - 1000 * seconds[n])))).toBeLessThan(1);
  return heard;
}

/** The pitch over 40 ms around each time, in cents from the curve's mean there. */
const centsOff = (output, times, semitonesAt) =>
  times.map((time) => {
    const wanted = [-0.006, 0.006].reduce((sum, offset) => sum + semitonesAt(time + offset) / 2, 0);
    return cents(pitchOf(between(output, time - 0.02, time + 0.02)), shifted(880, wanted));
  });
const worst = (values) => Math.max(...values.map(Math.abs));

describe.each([undefined, 0.02, 0.045])('at latency %s', (latency) => {
  const both = async (samples, options) => {
    const player = await playerOf(samples, { ...MAPS, latency, ...options });
    await player.start();
    return [player.play(3), await renderMono(samples, { ...MAPS, latency, ...options })];
  };

  test('a player and a render put each hit at its mapped time', async () => {
    const [played, rendered] = (await both(CLICKS)).map((output) => expectHits(output, HITS.map(outputAt)));
    expect(worst(played.map((ms, n) => ms - rendered[n]))).toBeLessThan(1);
  });

  test('a player and a render follow the pitch map, and add semitones to it', async () => {
    const times = [0.1, 0.3, 0.5, 0.75, 1.2, 1.45, 1.6, 1.8, 2.05, 2.3, 2.6, 2.9];
    const semitonesAt = (time) => 2 + along(MAPS.pitchMap, sourceAt(time));
    const outputs = await both(TONE, { semitones: 2 });
    const [played, rendered] = outputs.map((output) => centsOff(output, times, semitonesAt));
    expect(worst([...played, ...rendered])).toBeLessThan(5);
    expect(worst(played.map((off, n) => off - rendered[n]))).toBeLessThan(5);
  });
});

describe.each([1, 0.8, -1.25])('a player at rate %d', (rate) => {
  const loop = { start: 0.55, end: 1.95 };
  const [from, to] = [loop.start, loop.end].map(outputAt);
  const first = outputAt(1.15);
  const mappedAt = (time) => from + ((first - from + rate * time + 10 * (to - from)) % (to - from));
  const play = async (samples) => {
    const player = await playerOf(samples, { ...MAPS, loop, rate });
    await Promise.all([player.seek(1.15), player.start()]);
    const output = player.play(3.3);
    expect(player.position).toBeCloseTo(sourceAt(mappedAt(3.3)), 6);
    return output;
  };

  test('keeps to the time map through a seek and a loop', async () => {
    const inLoop = HITS.filter((hit) => hit > loop.start && hit < loop.end).map(outputAt);
    const times = [-4, -3, -2, -1, 0, 1, 2, 3].flatMap((lap) =>
      inLoop.map((at) => (at + lap * (to - from) - first) / rate),
    );
    expectHits(
      await play(CLICKS),
      times.filter((time) => time > 0 && time < 3.3).sort((a, b) => a - b),
    );
  });

  test('keeps to the pitch map through a seek and a loop', async () => {
    const semitonesAt = (time) => along(MAPS.pitchMap, sourceAt(mappedAt(time)));
    const isSmooth = (time) =>
      Math.abs(semitonesAt(time - 0.04) + semitonesAt(time + 0.04) - 2 * semitonesAt(time)) < 0.01;
    const times = Array.from({ length: 32 }, (_, n) => 0.05 + n / 10).filter(isSmooth);
    expect(times.length).toBeGreaterThan(15);
    expect(worst(centsOff(await play(TONE), times, semitonesAt))).toBeLessThan(5);
  });
});

test.each([-5, -2, 2, 5])('hits on and around a step of %d semitones are on time', async (step) => {
  const steps = Array.from({ length: 14 }, (_, n) => 0.3 + 0.4013 * n);
  const hits = steps.map((time, n) => time + [-0.01, -0.003, 0, 0.003, 0.008, 0.015, 0.03][n % 7]);
  const input = noise(6 * 48000, 1, 0.0005);
  for (const time of hits) input[Math.round(48000 * time)] = 0.8;
  // prettier-ignore
  const pitchMap = steps.flatMap((time) => [[time, 0], [time, step], [time + 0.1, step], [time + 0.3, 0]]);
  const player = await playerOf(input, { pitchMap });
  await player.start();
  expectHits(player.play(6), hits);
  expectHits(await renderMono(input, { pitchMap }), hits);
});

test('a duration and the end stay in the source’s time', async () => {
  const player = await playerOf(TONE, MAPS);
  await Promise.all([player.start(0, 0.2, 0.5), player.start(1, 2.3)]);
  const edges = findSounds(player.play(2), 0.25, 200).flat();
  const wanted = [0, outputAt(0.7) - outputAt(0.2), 1, 1 + outputAt(3) - outputAt(2.3)];
  expect(worst(edges.map((edge, n) => edge / 48000 - wanted[n]))).toBeLessThan(0.004);
  expect([player.duration, await player.events()]).toEqual([3, ['ended', 'ended']]);
});

test('setMaps replaces both maps while it plays, with no click and no jump', async () => {
  const player = await playerOf(TONE);
  await player.start();
  const parts = [];
  for (const [maps, speed, semitones] of [
    [{ timeMap: [[3, 6]], pitchMap: [[0, 5]] }, 0.5, 5],
    [{ pitchMap: [[0, -2]] }, 1, -2],
    [{ timeMap: [[3, 2]] }, 1.5, 0],
    [{}, 1, 0],
  ]) {
    const before = player.position;
    await player.setMaps(maps);
    parts.push(player.play(0.5));
    expect(player.position - before).toBeCloseTo(speed / 2, 9);
    expect(Math.abs(cents(pitchOf(between(parts.at(-1), 0.06, 0.16)), shifted(880, semitones)))).toBeLessThan(5);
  }
  expect(clickOf(between(join(...parts), 0.01))).toBeLessThan(0.002);
});

test('a stretcher follows a pitch map as a render does, however the input is cut', async () => {
  const stretcher = await createStretcher({ sampleRate: 48000, channels: 1, ...MAPS });
  const chunks = Array.from({ length: 144 }, (_, n) => stretcher.push([TONE.subarray(1000 * n, 1000 * n + 1000)])[0]);
  expect(join(...chunks, stretcher.end()[0])).toEqual(await renderMono(TONE, MAPS));
});

test('a pitch map stays in the source’s time when pauses are skipped', async () => {
  const input = join(between(TONE, 0, 0.5), new Float32Array(96000), between(TONE, 0, 0.5));
  // prettier-ignore
  const options = { skipPauses: true, pitchMap: [[1, 0], [2, 7]] };
  const player = await playerOf(input, options);
  await player.start();
  for (const output of [player.play(1.3), await renderMono(input, options)]) {
    expect(worst(centsOff(output, [0.3, 0.9], (time) => (time < 0.5 ? 0 : 7)))).toBeLessThan(5);
  }
});

test('maps of 100,000 points are followed to their end', async () => {
  const points = (valueAt) => Array.from({ length: 100_000 }, (_, n) => [(n + 1) / 10000, valueAt(n + 1)]);
  const maps = { timeMap: points((n) => (n - (n % 2) * 0.2) / 20000), pitchMap: points((n) => n / 10000) };
  const input = tone(880, 480000);
  const player = await playerOf(input, maps);
  await player.start();
  for (const output of [player.play(5), await renderMono(input, maps)]) {
    expect(worst(centsOff(output, [0.1, 2.5, 4.9], (time) => 2 * time))).toBeLessThan(5);
  }
  expect(player.position).toBeCloseTo(10, 6);
});

// prettier-ignore
test.each([
  [{ pitchMap: [[0.5, 1], [0.4, 2]] }, 'pitchMap[1], [0.4, 2], must not come before 0.5 s'],
  [{ pitchMap: [[0, 0], [0.5, 700]] }, 'pitchMap[1][1] must be a number from -24 to 24, not 700'],
  [{ pitchMap: [[-1, 0]] }, 'pitchMap[0][0] must be a number of 0 or more, not -1'],
  [{ pitchMap: [[0, NaN]] }, 'pitchMap[0][1] must be a number from -24 to 24, not NaN'],
  [{ pitchMap: [0, 2] }, 'pitchMap[0] must be a pair of [source, semitones], not 0'],
  [{ pitchMap: 3 }, 'pitchMap must be an array of [source, semitones] pairs, not 3'],
  [{ timeMap: [[0.5, 0.5], [0.6, 0.5]] }, 'timeMap[1], [0.6, 0.5], must come after [0.5, 0.5]'],
  [{ timeMap: [[0.5, 1], [3.5, 4]] }, 'timeMap[1], [3.5, 4], lies outside the sound, which ends at 3 s'],
])('a bad map is refused everywhere, and the good one stays (%#)', async (maps, message) => {
  await expect(renderMono(TONE, maps)).rejects.toThrow(message);
  await expect(playerOf(TONE, maps)).rejects.toThrow(message);
  const player = await playerOf(TONE, { timeMap: [[1, 2]] });
  await expect(player.setMaps(maps)).rejects.toThrow(message);
  await player.start();
  player.play(0.1);
  expect(player.position).toBeCloseTo(0.05, 9);
});

test('a player refuses skipPauses with a time map, in whichever order they come', async () => {
  const message = 'skipPauses cannot be given together with timeMap';
  await expect(playerOf(TONE, { ...MAPS, skipPauses: true })).rejects.toThrow(message);
  await expect((await playerOf(TONE, { skipPauses: true })).setMaps(MAPS)).rejects.toThrow(message);
  const player = await playerOf(TONE, MAPS);
  expect(() => (player.skipPauses = true)).toThrow(message);
  expect(player.skipPauses).toBe(false);
  expect(() => (player.pitchMap = [])).toThrow(/call setMaps/);
  await expect(playerOf(null, { stream: true, pitchMap: [] })).rejects.toThrow(/pitchMap is unknown/);
});
