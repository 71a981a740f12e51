import { describe, expect, test } from 'vitest';
import { LINK as LAB } from '../../../demo/lab/settings.ts';
import { LINK as LIVE } from '../../../demo/live/settings.ts';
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
        '&trainStep=0.05&trainPasses=1&format=wav',
    ],
    [LAB, 'transform=stft&semitones=0&method=lws&phase=zero&iterations=100&components=6&amplitudeBits=6&phaseBits=2'],
  ])('a setting that is left out has this value: %#', ([format, spelt]) => {
    expect(readLink(`#v=1&${spelt}`, format)).toEqual(readLink('#v=1', format));
  });

  test.for([
    [LIVE, '#v=1&semitones=-3.25&correct=scale&key=F%23', { semitones: -3.25, correct: 'scale', key: 'F#' }],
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
    [LAB, 'phase=gradient'],
  ].map(([format, part]) => [part, format]),
)('%s falls back, and is named', ([part, format]) => {
  const { settings, notice } = readLink(`#v=1&${part}`, format);
  expect(settings).toEqual(format.initial);
  expect(notice).toContain(part.replaceAll('&', ', '));
});

test.for(['#v=2&semitones=1', '#semitones=1', '#%E0%A4%A'])('%s is not guessed at', (link) => {
  expect(readLink(link, LIVE)).toEqual({ settings: LIVE.initial, notice: expect.stringContaining('another version') });
});
