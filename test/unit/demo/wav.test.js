import { describe, expect, test } from 'vitest';
import { AudioFile } from '../../../demo/media/audio-file.ts';
import { writeFile } from '../../../demo/media/writer.ts';
import { peak } from '../../support/measures.js';
import { join, noise } from '../../support/signals.js';
import { parseWav } from '../../support/wav.js';
import { open } from './open.js';
import { FORMS, buildWav, text } from '../../support/wav-forms.js';

const sound = (count, length) => Array.from({ length: count }, (_, c) => noise(length, c + 1, 0.5));
const worstError = (got, wanted) => Math.max(...wanted.map((x, c) => peak(x.map((value, i) => value - got[c][i]))));

describe('reading WAV', () => {
  test.for(Object.entries(FORMS))('%s', async ([, { count = 2, length = 100, ...form }]) => {
    const wanted = sound(count, length);
    const { channels, sampleRate, warning } = await open(buildWav(wanted, form));
    expect(channels.map((x) => x.length)).toEqual(Array(count).fill(length));
    expect({ sampleRate, warning }).toEqual({ sampleRate: form.sampleRate ?? 8000, warning: undefined });
    expect(worstError(channels, wanted)).toBeLessThanOrEqual(2 ** -Math.min(form.bits ?? 16, 24));
  });

  test.for([{}, { container: 'RIFX' }])('gives any range, forwards or backwards: %o', async (form) => {
    const data = Buffer.from(Int16Array.from({ length: 300_000 }, (_, i) => i % 30011).buffer);
    const file = await AudioFile.open(
      new Blob([buildWav([[]], { ...form, data: form.container ? data.swap16() : data })]),
    );
    const wanted = Array.from({ length: 280_000 }, (_, i) => (i + 1234) % 30011);
    for (const reversed of [false, true]) {
      const blocks = [];
      for await (const [block] of file.blocks({ from: 1234, to: 281_234 }, reversed)) blocks.push(block);
      const got = join(...blocks).map((value) => 32768 * value);
      expect(worstError([got], [reversed ? wanted.toReversed() : wanted])).toBe(0);
    }
  });

  test('does not take quiet 24 bits high in 32 for loud low ones', async () => {
    const wanted = [noise(100, 1, 0.001)];
    const { channels } = await open(buildWav(wanted, { bits: 24, bytes: 4, extensible: true }));
    expect(worstError(channels, wanted)).toBeLessThan(2 ** -23);
  });

  // The smallest, a middle and the largest values of G.711, as 16-bit samples.
  test.for([
    ['A-law', 6, [0xd5, 0x55, 0xe5, 0xaa, 0x2a], [8, -8, 1056, 32256, -32256]],
    ['µ-law', 7, [0xff, 0xfe, 0xcf, 0x80, 0x00], [0, 8, 924, 32124, -32124]],
  ])('%s', async ([, tag, codes, values]) => {
    const { channels } = await open(buildWav([[]], { tag, bits: 8, data: Buffer.from([...codes, codes[0]]) }));
    expect([...channels[0]].map((value) => 32768 * value)).toEqual([...values, values[0]]);
  });

  test('keeps the whole frames of a truncated file, and says so', async () => {
    const { channels, warning } = await open(buildWav(sound(2, 8000)).subarray(0, 44 + 4 * 4000 + 3));
    expect(channels[1]).toHaveLength(4000);
    expect(warning).toBe('is cut short: only its first 0:00.50 is there');
  });

  test('silences samples that are not numbers, and says so', async () => {
    const { channels, warning } = await open(buildWav([[0.5, NaN, -Infinity]], { tag: 3, bits: 32 }));
    expect([...channels[0]]).toEqual([0.5, 0, 0]);
    expect(warning).toContain('not numbers');
  });

  test('turns down floats that are on the scale of integers, and says so', async () => {
    const { channels, warning } = await open(buildWav([[8192, -32768]], { tag: 3, bits: 32 }));
    expect([...channels[0]]).toEqual([0.25, -1]);
    expect(warning).toContain('turned down by 90 dB');
  });

  test.for([
    ['the file is empty', Buffer.alloc(0)],
    ['it holds no samples', buildWav([[]], { after: [text('LIST', 26)] })],
    ['its WAV header is cut short', buildWav(sound(1, 9)).subarray(0, 30)],
    ['it ends before its sound begins', buildWav(sound(1, 9)).subarray(0, 40)],
    ['its header gives 1 channels at 0 Hz', buildWav(sound(1, 9), { sampleRate: 0 })],
    ['it has 9 channels', buildWav(sound(9, 9))],
  ])('names the cause: %s', async ([cause, bytes]) => {
    await expect(open(bytes)).rejects.toThrow(cause);
  });

  test('gives a sound or a plain cause wherever a file is cut', async () => {
    const whole = buildWav(sound(2, 4), { container: 'RF64', extensible: true });
    for (let length = 12; length < whole.length; length++) {
      const outcome = await open(whole.subarray(0, length)).then(
        (clip) => clip.warning,
        (error) => error.message,
      );
      expect(outcome).toMatch(/cut short|ends before|no samples/);
    }
  });
});

describe('writing WAV', () => {
  const bytesOf = async (channels, bits) => {
    const shape = { sampleRate: 22050, channels: channels.length, frames: channels[0].length };
    return Buffer.from(await (await writeFile([channels], shape, bits === 16 ? 'wav' : 'float')).arrayBuffer());
  };
  const written = async (channels, bits) => parseWav(await bytesOf(channels, bits));

  test('marks six channels as 5.1', async () => {
    const bytes = await bytesOf(sound(6, 10), 16);
    const format = bytes.indexOf('fmt ') + 8;
    expect([bytes.readUInt16LE(format), bytes.readUInt32LE(format + 20)]).toEqual([0xfffe, 0x3f]);
  });

  test.for([
    [16, 2 ** -16],
    [32, 0],
  ])('keeps a long sound at %i bits', async ([bits, tolerance]) => {
    const wanted = sound(5, 2 ** 18 + 5);
    const { channels, sampleRate } = await written(wanted, bits);
    expect([sampleRate, channels.length, channels[0].length]).toEqual([22050, 5, 2 ** 18 + 5]);
    expect(worstError(channels, wanted)).toBeLessThanOrEqual(tolerance);
  });

  test('clips at 16 bits, and does not wrap round', async () => {
    const { channels } = await written([Float32Array.of(1, 2, -2)], 16);
    expect([...channels[0]]).toEqual([32767 / 32768, 32767 / 32768, -1]);
  });
});
