import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { residualDb } from '../../support/measures.js';
import { tone } from '../../support/signals.js';
import { open } from './open.js';

const fixture = (name) => readFileSync(new URL(`../../browser/demo-files/${name}`, import.meta.url));

test.for([
  ['tone.aiff', 11025],
  ['little.aifc', 8000],
  ['float.aifc', 8000],
  ['tone.caf', 8000],
  ['float.caf', 8000],
])('%s holds what FFmpeg put in it', async ([name, rate]) => {
  const { channels, sampleRate, warning } = await open(fixture(name));
  expect([sampleRate, channels.length, warning]).toEqual([rate, 1, undefined]);
  expect(Math.abs(channels[0].length - rate / 4)).toBeLessThan(1);
  expect(residualDb(channels[0], tone(440, channels[0].length, rate))).toBeLessThan(-85);
});

test.for([
  ['alac.caf', 'Apple Lossless (ALAC) in CAF'],
  ['adpcm.aifc', 'IMA ADPCM in AIFF'],
  ['tone.wma', 'Windows Media (WMA)'],
])('%s is refused by the name of its format', async ([name, format]) => {
  await expect(open(fixture(name))).rejects.toThrow(`it is ${format}, which`);
});

test.for(['float.aifc', 'tone.caf'])('%s gives a sound or a plain cause wherever it is cut', async (name) => {
  for (let length = 12; length < 160; length++) {
    const outcome = await open(fixture(name).subarray(0, length)).catch((error) => ({ warning: error.message }));
    expect(outcome.warning).toMatch(/cut short|ends before|no samples/);
  }
});
