// The quality columns. docs/benchmarks.md says what each one measures.
import { scorer } from '../../support/score.js';
import { C_MAJOR, arpeggio, clickSpreadMs, clicks, spurDb, steady, voice } from '../../support/sounds.js';

const pitches = (...list) => list.map((semitones) => ({ semitones }));
const ratioOf = ({ semitones }) => 2 ** (semitones / 12);
const FOURTH = pitches(5, -5);

/** A trial is an input, the change to make, and a function that judges the output. */
function trials(sounds, changes, trialOf) {
  return sounds.flatMap((sound) => changes.map((change) => ({ change, ...trialOf(sound, change) })));
}

export function qualityColumns(recordings) {
  const onRecordings = (changes) =>
    trials(recordings, changes, ([input], change) => ({ input, judge: scorer(input, change) }));
  const onTruth = (makers, changes) =>
    trials(makers, changes, (make, change) => ({ input: make(1), judge: scorer(make(ratioOf(change))) }));
  const spurs = (chord) =>
    trials([chord], FOURTH, (notes, change) => ({
      input: steady(notes),
      judge: (output) => spurDb(output, notes, ratioOf(change)),
    }));
  const voices = (keepFormants) => [110, 220].map((hz) => (pitch) => voice(hz, pitch, keepFormants));
  return {
    fourth: onRecordings(FOURTH),
    octave: onRecordings(pitches(12, -12)),
    stretch: onRecordings([{ rate: 0.7 }, { rate: 1.5 }]),
    voice: onTruth(voices(false), FOURTH),
    formants: onTruth(
      voices(true),
      pitches(5, -5, 12).map((change) => ({ ...change, preserveFormants: true })),
    ),
    arpeggio: onTruth([arpeggio], FOURTH),
    spur110: spurs([110]),
    spurChord: spurs(C_MAJOR),
    clickMs: trials([clicks()], FOURTH, (input) => ({ input, judge: clickSpreadMs })),
  };
}

export async function measureQuality(engine, columns) {
  const row = {};
  for (const [name, list] of Object.entries(columns)) {
    row[name] = 0;
    for (const { input, change, judge } of list)
      row[name] += judge((await engine.convert([input], change))[0]) / list.length;
  }
  return row;
}
