import { describe, expect, test } from 'vitest';
import { LINK as LAB } from '../../../demo/lab/settings.ts';
import { LINK as LIVE } from '../../../demo/live/settings.ts';
import { tunesOf } from '../../../demo/live/tuning.ts';
import { LINK as PLAYER } from '../../../demo/player/settings.ts';
import { readLink, writeLink } from '../../../demo/shared/link.ts';

// People keep links. What these mean must not change while the version is 1.
describe('version 1', () => {
  test.for([
    [
      LIVE,
      'semitones=5&formant=2&preserveFormants=1&correct=off&key=C&scale=major&harmony=none&glide=0.05&source=microphone' +
        '&hear=rephase&volume=1&wet=1&latency=0.02&rate=1&skipPauses=0&maxBacklog=30',
    ],
    [
      PLAYER,
      'semitones=0&formant=0&preserveFormants=0&speed=1&reversed=0&skipPauses=0&training=0&trainFrom=0.6&trainTo=1' +
        '&trainStep=0.05&trainPasses=1&format=wav&tape=0&material=auto',
    ],
    [LAB, 'transform=stft&semitones=0&method=lws&phase=zero&iterations=100&components=6&amplitudeBits=6&phaseBits=2'],
  ])('a setting that is left out has this value: %#', ([format, spelt]) => {
    expect(readLink(`#v=1&${spelt}`, format)).toEqual(readLink('#v=1', format));
  });

  test.for([
    [LIVE, '#v=2&semitones=-3.25&correct=scale&key=F%23', { semitones: -3.25, correct: 'scale', key: 'F#' }],
    [
      PLAYER,
      '#v=1&speed=0.75&looping=1&loopStart=4.8&loopEnd=9.6&length=19.2',
      { speed: 0.75, looping: true, loopStart: 4.8, loopEnd: 9.6, length: 19.2 },
    ],
  ])('is read and written: %#', ([format, link, changes]) => {
    const settings = { ...format.initial, ...changes };
    expect(readLink(link, format)).toEqual({ settings });
    expect(writeLink(settings, format)).toBe(link);
  });

  test.for([
    ['correct=scale', { key: 'C', scale: 'major', glide: 0.05 }],
    ['semitones=-3.25&correct=scale&key=F%23&scale=blues', { key: 'F#', scale: 'blues', glide: 0.05 }],
    ['semitones=-0.5&correct=scale&key=B&glide=0', { key: 'B', scale: 'major', glide: 0 }],
    ['semitones=24&correct=note&key=A', { notes: [57], glide: 0.05 }],
  ])('Live’s %s gives a shifter the tune that it always did', ([part, tune]) => {
    const { settings, notice } = readLink(`#v=1&${part}`, LIVE);
    const [{ reference = 440, ...rest }] = tunesOf(settings);
    expect([rest, notice]).toEqual([tune, undefined]);
    expect(reference).toBeCloseTo(440, 1);
    expect(readLink(writeLink(settings, LIVE), LIVE)).toEqual({ settings });
  });
});

test.for([
  [LIVE, 'semitones=5&formant=2&preserveFormants=1&correct=off&key=C&reference=440&amount=1&target=160'],
  [LAB, 'transform=stft&method=lws&phase=gradient'],
])('in version 2, a setting that is left out has this value: %#', ([format, spelt]) => {
  expect(readLink(`#v=2&${spelt}`, format)).toEqual(readLink('#v=2', format));
});

test.for(
  [
    [LIVE, 'semitones=700'],
    [LIVE, 'semitones='],
    [LIVE, 'semitones=0x10'],
    [LIVE, 'semitones=1,5'],
    [LIVE, 'wet=NaN'],
    [LIVE, 'key=H'],
    [LIVE, 'monitor=1'],
    [LIVE, 'constructor=1'],
    [LIVE, '__proto__=1'],
    [PLAYER, 'frozen=1'],
    [PLAYER, 'trainPasses=1.5'],
    [PLAYER, 'looping=1&loopStart=5&loopEnd=2&length=9'],
  ].map(([format, part]) => [part, format]),
)('%s falls back, and is named', ([part, format]) => {
  const { settings, notice } = readLink(`#v=1&${part}`, format);
  expect(settings).toEqual(format.initial);
  expect(notice).toContain(part.replaceAll('&', ', '));
});

test('a start that the transform lacks falls back, and is named', () => {
  const { settings, notice } = readLink('#v=1&transform=gridWavelet&phase=gradient', LAB);
  expect(settings.phase).toBe('random');
  expect(notice).toContain('phase=gradient');
});

test.for(['#v=3&semitones=1', '#v=0', '#semitones=1', '#%E0%A4%A'])('%s is not guessed at', (link) => {
  expect(readLink(link, LIVE)).toEqual({ settings: LIVE.initial, notice: expect.stringContaining('another version') });
});
