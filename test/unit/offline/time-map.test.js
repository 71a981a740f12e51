import { expect, test } from 'vitest';
import { createStretcher, render } from '../../../src/index.ts';
import { between } from '../../support/drive.js';
import { cents, findSounds, levelDb, peak, pitchOf, shifted } from '../../support/measures.js';
import { noise, tone } from '../../support/signals.js';

const renderMono = async (samples, options) => (await render([samples], { sampleRate: 48000, ...options }))[0];

/** Its rates are 0.5, 2, 0.8, 1, 3 and 0.4, and then 1. */
// prettier-ignore
const MAP = [[0.3, 0.6], [0.9, 0.9], [1.3, 1.4], [1.6, 1.7], [2.2, 1.9], [2.4, 2.4]];

function mapped(time) {
  const pairs = [[0, 0], ...MAP, [12.4, 12.4]];
  const n = pairs.findIndex(([source]) => source > time);
  const [[fromSource, fromOutput], [toSource, toOutput]] = [pairs[n - 1], pairs[n]];
  return fromOutput + ((time - fromSource) * (toOutput - fromOutput)) / (toSource - fromSource);
}

test.each([0, -0.1, -0.02, -0.01, -0.004, 0.004, 0.01, 0.02])(
  'clicks %d s from the markers are single, and land at their mapped times',
  async (offset) => {
    const times = MAP.map(([source]) => source + offset);
    const input = noise(3 * 48000, 1, 0.0005);
    for (const time of times) input[Math.round(48000 * time)] = 0.8;
    for (const semitones of [0, 5]) {
      const output = await renderMono(input, { timeMap: MAP, semitones });
      expect(output.length).toBe(3 * 48000);
      const sounds = findSounds(output, 0.1 * peak(output), 24);
      const errors = sounds.map(([from]) =>
        Math.min(...times.map((time) => Math.abs(from / 48 - 1000 * mapped(time)))),
      );
      expect(errors).toEqual(times.map(() => expect.closeTo(0, 0)));
    }
  },
);

test('pitch and level are steady across each marker', async () => {
  for (const semitones of [0, -7]) {
    const output = await renderMono(tone(440, 3 * 48000), { timeMap: MAP, semitones });
    for (const [, marker] of MAP) {
      for (const offset of [-0.04, -0.02, 0]) {
        const part = between(output, marker + offset, marker + offset + 0.04);
        expect(Math.abs(cents(pitchOf(part), shifted(440, semitones)))).toBeLessThan(1);
        expect(Math.abs(levelDb(part))).toBeLessThan(0.3);
      }
    }
  }
});

test('a click is still on time after 100,000 pairs', async () => {
  // Each millisecond of the source takes 0.4 or 0.6 ms, in turn.
  const timeMap = Array.from({ length: 100_000 }, (_, n) => [(n + 1) / 1000, (n + 1 - (n % 2 ? 0 : 0.2)) / 2000]);
  const input = new Float32Array(8000 * 101).fill(0.8, 8000 * 99, 8000 * 99 + 1);
  const output = await renderMono(input, { timeMap, sampleRate: 8000 });
  expect(output.length).toBe(8000 * 51);
  expect(findSounds(output, 0.2, 8).map(([from]) => from / 8)).toEqual([expect.closeTo(49500, 0)]);
});

test('a map may name both ends, and an empty one changes nothing', async () => {
  // prettier-ignore
  expect(await renderMono(noise(4801), { timeMap: [[0, 0], [4801 / 48000, 0.25]] })).toHaveLength(12000);
  expect(await renderMono(noise(4801), { timeMap: [] })).toEqual(await renderMono(noise(4801)));
});

// prettier-ignore
test.each([
  [{ timeMap: [[0.5, 0.5], [0.4, 0.8]] }, 'timeMap[1], [0.4, 0.8], must come after [0.5, 0.5]'],
  [{ timeMap: [[0.5, 0.5], [0.6, 0.5]] }, 'timeMap[1], [0.6, 0.5], must come after [0.5, 0.5]'],
  [{ timeMap: [[0, 0.5]] }, 'timeMap[0], [0, 0.5], must come after [0, 0]'],
  [{ timeMap: [[0.1, 0.1], [0.9, 0.14]] }, 'timeMap[1], [0.9, 0.14], needs a rate of 20, and the most is 16'],
  [{ timeMap: [[0.5, 1], [1.5, 2]] }, 'timeMap[1], [1.5, 2], lies outside the sound, which ends at 1 s'],
  [{ timeMap: [[0.5, NaN]] }, 'timeMap[0][1] must be a number of 0 or more, not NaN'],
  [{ timeMap: [0.5, 1] }, 'timeMap[0] must be a pair of [source, output] seconds, not 0.5'],
  [{ timeMap: new Map() }, 'timeMap must be an array of [source, output] pairs, not a Map'],
  [{ timeMap: [], rate: 2 }, 'rate cannot be given together with timeMap'],
  [{ timeMap: [], skipPauses: true }, 'skipPauses cannot be given together with timeMap'],
  [{ timeMap: [], wet: 0.5 }, 'wet must be 1 with a timeMap'],
])('a bad map is refused by a render and by a stretcher (%#)', async (options, message) => {
  await expect(renderMono(new Float32Array(48000), options)).rejects.toThrow(message);
  const stretch = async () => {
    const stretcher = await createStretcher({ sampleRate: 48000, channels: 1, ...options });
    stretcher.push([new Float32Array(48000)]);
    stretcher.end();
  };
  await expect(stretch()).rejects.toThrow(message);
});
