import { afterEach, expect, test } from 'vitest';
import { openStream, readTap } from '../../../src/index.ts';
import { magnitude, stft } from '../../../src/spectral/index.ts';
import { between } from '../../support/drive.js';
import { cents, centroid, clickOf, findSounds, levelDb, peak, pitchOf } from '../../support/measures.js';
import { mockVocoder } from '../../support/processors.js';
import { addBeep, tone } from '../../support/signals.js';

const made = [];
afterEach(() => made.splice(0).forEach((node) => node.dispose()));

async function vocoderOf(samples, { sampleRate, ...framing } = {}) {
  const vocoder = await mockVocoder({ sampleRate, maxBuffered: 10, ...framing });
  made.push(vocoder);
  const { rows } = magnitude((await stft(framing)).analyze(samples));
  const frames = Array.from(rows[0], (_, frame) => Float32Array.from(rows, (row) => row[frame]));
  return { vocoder, frames, writer: openStream(vocoder.stream) };
}

test.each([
  [48000, {}],
  [24000, { size: 512, hop: 128 }],
  [16000, { size: 400, hop: 160 }],
  [96000, { size: 2048 }],
])('frames at %d Hz with %o are heard at their pitch, after the stated latency', async (sampleRate, framing) => {
  const input = addBeep(new Float32Array(sampleRate), sampleRate / 2, sampleRate / 2, 1000, sampleRate);
  const { vocoder, frames, writer } = await vocoderOf(input, { sampleRate, ...framing });
  await writer.write(frames);
  await writer.end();
  const [output] = vocoder.pull(72000);
  expect(Math.abs(centroid(output) / 48000 - 0.5 - vocoder.latency)).toBeLessThan(0.001);
  expect(Math.abs(cents(pitchOf(between(output, vocoder.latency, 1 + vocoder.latency)), 1000))).toBeLessThan(5);
  expect(peak(output)).toBeCloseTo(0.5, 1);
  expect(vocoder.stats()).toEqual({ ringFill: 0, underruns: 0, sharedMemory: true });
});

test('what the output cannot hold does not alias', async () => {
  const { vocoder, frames, writer } = await vocoderOf(tone(30000, 96000, 96000), { sampleRate: 96000 });
  await writer.write(frames);
  expect(levelDb(between(vocoder.pull(40000)[0], 0.2))).toBeLessThan(-60);
});

test('when the frames run out the sound rings out, that is counted once, and no frame is lost', async () => {
  const { vocoder, frames, writer } = await vocoderOf(tone(440, 48000));
  expect(peak(vocoder.pull(4800)[0])).toBe(0);
  await writer.write(frames.slice(0, 94));
  vocoder.pull(1);
  expect(vocoder.stats()).toMatchObject({ ringFill: 93, underruns: 0 });
  const [before] = vocoder.pull(48000);
  await writer.write(frames.slice(94));
  await writer.end();
  const [after] = vocoder.pull(48000);
  expect(vocoder.stats().underruns).toBe(1);
  expect(clickOf(between(before, 0.2))).toBeLessThan(0.002);
  const seconds = [before, after]
    .flatMap((part) => findSounds(part, 0.25, 480))
    .reduce((sum, [from, to]) => sum + (to - from) / 48000, 0);
  expect(seconds).toBeCloseTo(1, 1);
});

test('bad frames and options are refused by name', async () => {
  const { vocoder, writer } = await vocoderOf(tone(440, 4800));
  const frame = (value) => new Float32Array(513).fill(value, 7, 8);
  await expect(writer.write([frame(1), new Float32Array(512)])).rejects.toThrow(
    /frames\[1\] must hold 513 magnitudes, not 512/,
  );
  await expect(writer.write([frame(-1)])).rejects.toThrow(/frames\[0\]\[7\] must be a number of 0 or more, not -1/);
  await expect(writer.write([frame(NaN)])).rejects.toThrow(/frames\[0\]\[7\]/);
  await expect(writer.write(frame(1))).rejects.toThrow(/frames must be an array/);
  expect(() => readTap(vocoder.stream)).toThrow(/handle must be a tap's/);
  await expect(mockVocoder({ hop: 2000 })).rejects.toThrow(/hop/);
  await expect(mockVocoder({ maxBuffered: 100 })).rejects.toThrow(/maxBuffered .* 0.05 to 60/);
  await expect(mockVocoder({ semitones: 1 })).rejects.toThrow(/semitones is unknown/);
});
