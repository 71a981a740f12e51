import { describe, expect, test } from 'vitest';
import { between } from '../../support/drive.js';
import { clickOf, findSounds, peak, residualDb } from '../../support/measures.js';
import { playerOf } from '../../support/players.js';
import { noise, tone } from '../../support/signals.js';

/** When each sound begins and ends, to 10 ms. */
const spans = (output) => findSounds(output, 0.01, 100).map((span) => span.map((at) => Math.round(at / 480) / 100));

describe('a stop withdraws', () => {
  // prettier-ignore
  test.each([
    ['a later start', (p) => [p.start(0.5), p.stop()], [], 1],
    ['a start at its own time', (p) => [p.start(0.5), p.stop(0.5)], [], 1],
    ['only the starts from its time on', (p) => [p.start(0.1), p.start(0.5, 0), p.stop(0.3)], [[0.1, 0.3]], 1],
    ['no start that is asked for afterwards', (p) => [p.stop(0.5), p.start(0.5)], [[0.5, 1]], 0],
    ['and so does a pause', (p) => [p.start(0.5), p.pause()], [], 0],
  ])('%s', async (_, script, expected, endings) => {
    const player = await playerOf(tone(440, 96000));
    await Promise.all(script(player));
    expect(spans(player.play(1))).toEqual(expected);
    expect(await player.events()).toHaveLength(endings);
  });

  test('a start that falls within its own fade', async () => {
    const player = await playerOf(tone(440, 96000));
    await player.start();
    player.play(0.1);
    await Promise.all([player.start(0.105, 1), player.stop()]);
    expect(peak(between(player.play(0.1), 0.005))).toBe(0);
  });
});

describe('a duration', () => {
  test.each([
    [{}, 0.25],
    [{ rate: 0.5 }, 0.5],
    [{ rate: -2 }, 0.125],
    [{ sampleRate: 24000 }, 0.25],
    [{ loop: { start: 0.5, end: 0.6 } }, 0.25],
  ])('counts the clip’s seconds with %o', async (options, seconds) => {
    const player = await playerOf(tone(440, 48000), options);
    await player.start(0, 0.5, 0.25);
    const output = player.play(0.6);
    expect(seconds * 48000 - output.findLastIndex((sample) => sample !== 0)).toBeOneOf([1, 2, 3]);
    expect(clickOf(output)).toBeLessThan(0.002);
    expect((await player.events()).filter((type) => type === 'ended')).toHaveLength(1);
  });

  test('follows a changing rate, and goes on after a pause', async () => {
    const player = await playerOf(tone(440, 96000));
    player.rate.curve = (time) => (time < 0.1 ? 1 : 0.5);
    await Promise.all([player.start(0, 0, 0.3), player.pause(0.2), player.start(0.4)]);
    expect(spans(player.play(1)).flat()).toEqual([0, 0.2, 0.4, 0.7]);
  });

  test('is forgotten by the next start, may be 0, and may outlast the clip', async () => {
    const clip = noise(4800);
    const player = await playerOf(clip);
    await Promise.all([player.start(0, 0, 0), player.start(0.1), player.start(0.3, 0, 5)]);
    const output = player.play(0.5);
    expect(peak(between(output, 0, 0.1))).toBe(0);
    for (const time of [0.1, 0.3]) expect(residualDb(between(output, time), clip)).toBeLessThan(-100);
    expect(await player.events()).toEqual(['ended', 'ended', 'ended']);
  });
});

test('a start on the frame after the clip’s last plays it again', async () => {
  const clip = noise(4800);
  const player = await playerOf(clip);
  await Promise.all([player.start(0), player.start(0.1)]);
  expect(residualDb(between(player.play(0.3), 0.1), clip)).toBeLessThan(-100);
  expect(await player.events()).toEqual(['ended', 'ended']);
});

test('a seek happens on its frame', async () => {
  const clip = noise(48000);
  const player = await playerOf(clip);
  await Promise.all([player.start(), player.seek(0.5, 0.2001)]);
  expect(residualDb(between(player.play(0.4), 0.2101), between(clip, 0.51, 0.6))).toBeLessThan(-100);
});

describe.each([1, 0.7, -1.3])('at rate %d, regions that join', (rate) => {
  const [speed, clip] = [Math.abs(rate), tone(443, 144000)];
  const [first, second] = rate > 0 ? [0.5, 1] : [2.5, 2];
  const when = 0.5 / speed;

  // prettier-ignore
  test.each([
    ['by their durations', (p) => [p.start(0, first, 0.5), p.start(when, second, 0.5)], 2],
    ['with a stop between', (p) => [p.start(0, first), p.stop(when), p.start(when, second, 0.5)], 2],
    ['by a seek', (p) => [p.start(0, first, 1), p.seek(second, when)], 1],
  ])('%s sound as one does', async (_, script, endings) => {
    const [joined, whole] = [await playerOf(clip, { rate }), await playerOf(clip, { rate })];
    await Promise.all([...script(joined), whole.start(0, first, 1)]);
    const [output, wanted] = [joined, whole].map((player) => player.play(2.1 * when));
    expect(residualDb(between(output, 0, 1.9 * when), between(wanted, 0, 1.9 * when))).toBeLessThan(-60);
    expect(spans(output)).toEqual(spans(wanted));
    expect(await joined.events()).toHaveLength(endings);
  });

  test('make no click if the rate leaps just before they meet', async () => {
    const player = await playerOf(clip);
    player.rate.curve = (time) => (time < when - 0.004 ? rate : 4 * rate);
    await Promise.all([player.start(0, first), player.start(when, second)]);
    expect(clickOf(player.play(when + 0.1))).toBeLessThan(0.002);
    expect(player.position).toBeCloseTo(second + 0.4 * rate, 4);
  });
});

test('a pause keeps its fade when a seek to the same place follows it', async () => {
  const player = await playerOf(tone(443, 48000));
  await Promise.all([player.start(), player.pause(0.5), player.seek(0.5, 0.5)]);
  expect(clickOf(between(player.play(0.6), 0.1))).toBeLessThan(0.002);
});

test('regions that do not join are faded', async () => {
  const player = await playerOf(tone(443, 144000));
  await Promise.all([player.start(0, 0, 0.5), player.start(0.5, 0.51, 0.5)]);
  const output = player.play(1.1);
  expect(peak(between(output, 0.4999, 0.5001))).toBeLessThan(0.001);
  expect(clickOf(between(output, 0.01))).toBeLessThan(0.002);
});

test('a start that a pause follows at once still sets the place and the duration', async () => {
  const player = await playerOf(tone(440, 144000));
  await player.start();
  player.play(0.1);
  await Promise.all([player.start(0, 2, 0.25), player.pause()]);
  expect(peak(between(player.play(0.1), 0.005))).toBe(0);
  expect(player.position).toBe(2);
  await player.start();
  expect(spans(player.play(0.5))).toEqual([[0, 0.25]]);
});

test.each([0.001, 0.004, 0.006, 0.02])(
  'a duration keeps its fade if the rate leaps %d s before its end',
  async (left) => {
    const player = await playerOf(new Float32Array(96000).fill(0.5));
    player.rate.curve = (time) => (time < 0.5 - left ? 1 : 16);
    await player.start(0, 0.5, 0.5);
    const output = between(player.play(0.6), 0.1);
    const [lastWhole, last] = [0.499, 0].map((level) => output.findLastIndex((sample) => sample > level));
    expect(last - lastWhole).toBeGreaterThan(225);
    // It is over at most a fade after the duration.
    expect(last / 48000 + 0.1).toBeLessThan(0.5 - left + left / 16 + 0.0051);
    expect(await player.events()).toEqual(['ended']);
  },
);

describe('fade', () => {
  test('of 0 plays exactly the samples that were asked for', async () => {
    const clip = noise(48000);
    const player = await playerOf(clip, { fade: 0 });
    await Promise.all([player.start(0.1, 0.25, 0.1), player.start(0.3, 0.5), player.seek(0.1, 0.4), player.stop(0.5)]);
    const wanted = new Float32Array(28800);
    for (const [when, offset] of [
      [0.1, 0.25],
      [0.3, 0.5],
      [0.4, 0.1],
    ]) {
      wanted.set(between(clip, offset, offset + 0.1), Math.round(when * 48000));
    }
    expect(residualDb(player.play(0.6), wanted)).toBeLessThan(-100);
  });

  test.each([0.001, 0.02, 0.1])('of %d s rises and falls over that long', async (fade) => {
    const player = await playerOf(new Float32Array(96000).fill(0.5), { fade });
    await player.start(0, 0.5);
    const rise = player.play(0.3);
    await player.pause();
    const fall = player.play(0.3);
    expect(between(rise, fade / 2)[0]).toBeCloseTo(0.25, 1);
    expect(between(fall, fade / 2)[0]).toBeCloseTo(0.25, 1);
    expect(between(rise, fade)[0]).toBeCloseTo(0.5, 5);
    expect(peak(between(fall, fade))).toBe(0);
  });

  test('is refused outside its range, and cannot be assigned', async () => {
    await expect(playerOf(noise(48), { fade: 5 })).rejects.toThrow('fade must be a number from 0 to 0.1, not 5');
    const player = await playerOf(noise(48));
    expect(() => (player.fade = 0)).toThrow(/give it to createPlayer/);
  });
});

test('cues are on time while the context’s frame counter is stale', async () => {
  const clip = noise(480);
  const player = await playerOf(clip);
  await Promise.all([player.start(0.1), player.stop(0.12)]);
  player.pull(4608);
  const blocks = Array.from({ length: 12 }, () => {
    player.context.frame = 4480;
    return [...player.pull(128)[0]];
  });
  expect(residualDb(Float32Array.from(blocks.flat()).subarray(4800 - 4608), clip)).toBeLessThan(-100);
});

test.each([1, -1, 16, -16])('fires loop once for each pass at rate %d', async (rate) => {
  const player = await playerOf(tone(440, 48000), { rate, loop: { start: 0.25, end: 0.75 } });
  await player.start(0, 0.5);
  player.play(0.24 / Math.abs(rate));
  expect(await player.events()).toEqual([]);
  player.play(1.02 / Math.abs(rate));
  expect(await player.events()).toEqual(['loop', 'loop', 'loop']);
  await player.seek(rate > 0 ? 0.9 : 0.1);
  player.play(0.01);
  expect(await player.events()).toHaveLength(3);
});
