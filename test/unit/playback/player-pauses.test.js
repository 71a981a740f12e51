import { afterEach, describe, expect, test } from 'vitest';
import { openStream, render } from '../../../src/index.ts';
import { between } from '../../support/drive.js';
import { cents, energy, findSounds, levelDb, peak, pitchOf } from '../../support/measures.js';
import { mockPlayer } from '../../support/processors.js';
import { join, tone } from '../../support/signals.js';
import { SPEECH_RATE, pause, withNoise, word } from '../../support/speech.js';

const made = [];
afterEach(() => made.splice(0).forEach((player) => player.dispose()));

async function open(options) {
  made.push(await mockPlayer({ sampleRate: SPEECH_RATE, ...options }, SPEECH_RATE));
  return made.at(-1);
}

const clipPlayer = (samples, options) => open({ buffer: [samples], ...options });

async function streamPlayer(samples, options) {
  const player = await open({ stream: true, channels: 1, maxBuffered: 30, ...options });
  const writer = openStream(player.stream);
  await writer.write([samples]);
  await writer.end();
  return player;
}

const play = (player, seconds) => player.pull(Math.round(seconds * SPEECH_RATE))[0];
/** When each vowel begins, in seconds. */
const vowels = (output) => findSounds(output, 0.2, 1200).map(([from]) => from / SPEECH_RATE);

/** Its vowels begin at 0.08, 0.78, 2.23 and 12.63 s. */
const SPEECH = join(word(200), pause(0.3), word(150), pause(1.05), word(250), pause(10), word(180));

describe.each([
  ['clip', clipPlayer],
  ['stream', streamPlayer],
])('a player of a %s', (_, create) => {
  test.each([
    [1, Infinity],
    [1, 20],
    [0.5, 20],
    [2, 20],
  ])('at rate %d and %d dB SNR skips nine tenths of each long pause, and no word', async (rate, snrDb) => {
    const player = await create(withNoise(SPEECH, snrDb), { skipPauses: true, rate });
    await player.start();
    const output = play(player, 3.2 / rate);
    const starts = vowels(output).map((time) => time * rate);
    expect(starts).toHaveLength(4);
    expect(starts[1] - starts[0]).toBeCloseTo(0.7, 1);
    expect(starts[2] - starts[1]).toBeLessThan(0.4 + 0.105);
    expect(starts[3] - starts[2]).toBeLessThan(0.4 + 1);
    for (const n of [2, 3]) expect(starts[n] - starts[n - 1]).toBeGreaterThan(0.4);
    expect((rate * energy(output)) / energy(SPEECH)).toBeGreaterThan(0.9);
    expect(player.position).toBeCloseTo(SPEECH.length / SPEECH_RATE, 6);
  });

  test('keeps its position in the source’s time, and can start and stop skipping as it plays', async () => {
    const player = await create(join(word(200), pause(3), word(150), pause(3), word(250)));
    await player.start();
    play(player, 1);
    expect([player.skipPauses, player.position]).toEqual([false, expect.closeTo(1, 6)]);
    player.skipPauses = true;
    await player.pause(1e6);
    while (peak(play(player, 0.005)) < 0.2) expect(player.position).toBeLessThan(3.5);
    expect(player.position).toBeCloseTo(3.485, 1);
    expect(player.context.frame / SPEECH_RATE).toBeLessThan(1.4);
    player.skipPauses = false;
    await player.pause(1e6);
    play(player, 2);
    expect(player.position).toBeCloseTo(5.485, 1);
    expect(() => (player.skipPauses = 1)).toThrow('skipPauses must be true or false');
  });

  test.each([8, 16])('at rate %d plays a tone at its pitch and level, for its exact length', async (rate) => {
    const player = await create(tone(440, 0.5 * rate * SPEECH_RATE, SPEECH_RATE), { rate });
    await player.start();
    const output = play(player, 0.6);
    const middle = between(output, 0.1, 0.4, SPEECH_RATE);
    expect(Math.abs(cents(pitchOf(middle, SPEECH_RATE), 440))).toBeLessThan(1);
    expect(Math.abs(levelDb(middle))).toBeLessThan(0.5);
    expect(findSounds(output, 0.25, 240)[0][1] / SPEECH_RATE).toBeCloseTo(0.5, 2);
  });
});

test('a clip skips pauses backwards, round a loop, after a seek and within a duration', async () => {
  const twoWords = join(pause(1), word(200), pause(2), word(150), pause(1));
  const backwards = await clipPlayer(twoWords, { skipPauses: true, rate: -1 });
  await backwards.start();
  expect(vowels(play(backwards, 1.4))).toHaveLength(2);

  const looping = await clipPlayer(twoWords, { skipPauses: true, loop: true });
  let passes = 0;
  looping.addEventListener('loop', () => passes++);
  await looping.start();
  expect(vowels(play(looping, 3.3))).toHaveLength(6);
  await looping.seek(2);
  expect(passes).toBeGreaterThanOrEqual(2);
  expect(Math.round(pitchOf(play(looping, 0.5), SPEECH_RATE))).toBe(150);

  const limited = await clipPlayer(twoWords, { skipPauses: true });
  await limited.start(0, 0, 3);
  expect(vowels(play(limited, 1))).toHaveLength(1);
  expect(limited.position).toBeCloseTo(3, 3);
});

test('a stream that arrives in real time skips only what it has in hand, and so never runs dry', async () => {
  const player = await open({ stream: true, channels: 1, skipPauses: true });
  const writer = openStream(player.stream);
  await writer.write([between(SPEECH, 0, 1.8, SPEECH_RATE)]);
  await player.start();
  for (let time = 1.8; time < 8; time += 0.05) {
    await writer.write([between(SPEECH, time, time + 0.05, SPEECH_RATE)]);
    play(player, 0.05);
  }
  expect(player.position).toBeGreaterThan(7.5);
  expect(player.stats().underruns).toBe(0);
});

describe('the settings of skipPauses', () => {
  const note = tone(200, SPEECH_RATE / 2, SPEECH_RATE);
  const input = join(note, pause(0.25), note, pause(1), note, pause(4), note);
  const gapsOf = (output) =>
    findSounds(output, 0.1, 240).flatMap(([from], n, all) => (n > 0 ? (from - all[n - 1][1]) / SPEECH_RATE : []));

  test.each([
    [{ longerThan: 0.2, keep: 0.1 }, [0.1, 0.1, 0.1]],
    [{ keep: 0.4 }, [0.25, 0.4, 0.4]],
    [{ longerThan: 3, keep: 1.5 }, [0.25, 1, 1.5]],
  ])('%o say what is left of each pause, in a render and in both players', async (skipPauses, gaps) => {
    const [clip, stream] = [await clipPlayer(input), await streamPlayer(input, { skipPauses })];
    clip.skipPauses = skipPauses;
    await Promise.all([clip.start(), stream.start()]);
    const [rendered] = await render([input], { sampleRate: SPEECH_RATE, skipPauses });
    for (const output of [rendered, play(clip, 5), play(stream, 5)]) {
      const errors = gapsOf(output).map((gap, n) => Math.abs(gap - gaps[n]));
      expect(errors).toHaveLength(3);
      expect(Math.max(errors[0], errors[1])).toBeLessThan(0.021);
      // A player has heard 2 s ahead, and searches 0.24 s more in each hop of 7.84 ms.
      expect(errors[2]).toBeLessThan(0.021 + (output === rendered ? 0 : (2 / 0.24) * 0.00784));
    }
    expect([clip.skipPauses, stream.skipPauses]).toEqual([true, true]);
  });

  test.each([
    [{ longerThan: 500 }, 'skipPauses.longerThan must be a number from 0.1 to 5, not 500'],
    [{ keep: -1 }, 'skipPauses.keep must be a number from 0 to 2, not -1'],
    [{ shortest: 1 }, 'skipPauses.shortest is unknown'],
    [0.5, 'skipPauses must be true or false, or { longerThan, keep }, not 0.5'],
  ])('%o are refused', async (skipPauses, message) => {
    await expect(clipPlayer(note, { skipPauses })).rejects.toThrow(message);
  });
});
