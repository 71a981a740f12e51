import { expect, test } from 'vitest';
import { readWav } from '../../../src/files/wav-reader.ts';
import { LARGEST_RIFF, wavHeader } from '../../../src/files/wav-writer.ts';

// The longest header that there is.
const FORM = { sampleRate: 48000, channels: 2, encoding: 'float', bytes: 4, bits: 32, little: true, speakers: 3 };
const headerOf = (size) => Buffer.from(wavHeader(FORM, size, true));

test('the header is RIFF while its sizes fit 32 bits, and then RF64 of the same length', async () => {
  const [small, large] = [LARGEST_RIFF, 2 ** 33].map(headerOf);
  expect([small.toString('latin1', 0, 4), small.readUInt32LE(4)]).toEqual(['RIFF', small.length - 8 + LARGEST_RIFF]);
  expect([large.length, large.toString('latin1', 0, 16)]).toEqual([small.length, 'RF64\xff\xff\xff\xffWAVEds64']);
  // EBU Tech 3306: the file's size, the sound's, and its frames.
  expect([20, 28, 36].map((at) => Number(large.readBigUInt64LE(at)))).toEqual([
    large.length - 8 + 2 ** 33,
    2 ** 33,
    2 ** 30,
  ]);

  const read = async (at, length) => new DataView(Uint8Array.from(large.subarray(at, at + length)).buffer);
  expect(await readWav(read)).toMatchObject({ form: FORM, data: { start: large.length, size: 2 ** 33 } });
});
