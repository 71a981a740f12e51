import { afterEach, describe, expect, test, vi } from 'vitest';
import { between } from '../../support/drive.js';
import { clickOf, findSounds, peak, residualDb } from '../../support/measures.js';
import { mockPlayer } from '../../support/processors.js';
import { noise, tone } from '../../support/signals.js';

const made = [];
afterEach(() => {
  made.splice(0).forEach((player) => player.dispose());
  vi.restoreAllMocks();
});

async function playerOf(samples, options) {
  const player = await mockPlayer({ buffer: [samples], ...options });
  made.push(player);
  const events = [];
  player.onended = ({ type }) => events.push(type);
  player.addEventListener('loop', ({ type }) => events.push(type));
  player.play = (seconds) => player.pull(Math.round(seconds * 48000))[0];
  // A command's answer comes after every event that was posted before it.
  player.events = () => player.pause(1e6).then(() => [...events]);
  return player;
}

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

test.each([
  ['seek', 1, (player) => player.seek(0.5)],
  ['seek', -0.75, (player) => player.seek(0.5)],
  ['start', 1, (player) => player.start(0, 0.5)],
  ['pause', 1, (player) => player.pause()],
])('players that get one task’s %s in different blocks stay together at rate %d', async (_, rate, command) => {
  const clip = noise(48000);
  const [early, late] = [await playerOf(clip, { rate }), await playerOf(clip, { rate })];
  await Promise.all([early.start(), late.start()]);
  early.pull(4800);
  late.pull(4800 + 384);
  // One after the other, as the audio thread would get them.
  const send = late.port.postMessage.bind(late.port);
  const held = vi.spyOn(late.port, 'postMessage').mockImplementation(() => {});
  const [first, second] = [command(early), command(late)];
  await first;
  send(...held.mock.calls[0]);
  held.mockRestore();
  await second;
  early.pull(384);
  await Promise.all([early, late].map((player) => player.start(0.15)));
  const [a, b] = [early, late].map((player) => between(player.play(0.2), 0.1));
  expect(late.position).toBeCloseTo(early.position, 9);
  if (rate === 1) expect(residualDb(b, a)).toBeLessThan(-100);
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

describe('the copy of the clip', () => {
  test('is taken during the call if the clip is short', async () => {
    const clip = noise(4800);
    const given = clip.slice();
    const making = playerOf(given);
    given.fill(0);
    const player = await making;
    await player.start();
    expect(residualDb(player.play(0.1), clip)).toBeLessThan(-100);
  });

  test('lets other tasks run if it is long, and is whole', async () => {
    let clock = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => (clock += 4));
    const clip = noise(60 * 48000);
    const read = [];
    const copyFromChannel = (target, _, start) => {
      target.set(clip.subarray(start, start + target.length));
      read.push(start);
    };
    const buffer = {
      sampleRate: 48000,
      numberOfChannels: 1,
      length: clip.length,
      copyFromChannel,
      getChannelData() {},
    };
    const making = playerOf(null, { buffer });
    const duringCall = read.length;
    const player = await making;
    expect(duringCall).toBeLessThan(read.length);
    await player.start(0, 57);
    expect(residualDb(between(player.play(3), 0.01), between(clip, 57.01))).toBeLessThan(-100);
  });

  test('is refused if the clip is transferred on the way', async () => {
    let clock = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => (clock += 4));
    const clip = new Float32Array(60 * 48000);
    const making = playerOf(clip);
    structuredClone(clip, { transfer: [clip.buffer] });
    await expect(making).rejects.toThrow(/buffer was transferred/);
  });
});
