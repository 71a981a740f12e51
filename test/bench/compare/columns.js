// The quality columns. The legend in quality.js says what each one measures.
import { CHORD_CHANGES, leftHand, lowErrorJudge, recordedJudge } from '../../support/chords.js';
import { aligner, scorer } from '../../support/score.js';
import { join } from '../../support/signals.js';
import { C_MAJOR, arpeggio, clickSpreadMs, clicks, spurDb, steady, voice } from '../../support/sounds.js';
import { edgeJudge, findHits, grainOf, pulseJudge, whiteNoise } from '../../support/texture.js';
import { KINDS } from './material.js';

const pitches = (...list) => list.map((semitones) => ({ semitones }));
const ratioOf = ({ semitones }) => 2 ** (semitones / 12);
const FOURTH = pitches(5, -5);
const STRETCH = [{ rate: 0.7 }, { rate: 1.5 }];
const HALF_SPEED = [{ rate: 0.5 }];
/** A recording with fewer hits says too little about their edges. */
const ENOUGH_HITS = 5;

/** In samples. It is a prime, so that no hop is a multiple of it. */
const START_STEP = 131;

/** A trial is an input, the change to make, and a function that judges the output. */
function trials(sounds, changes, trialOf) {
  return sounds.flatMap((sound) => changes.map((change) => ({ change, ...trialOf(sound, change) })));
}

/** For a measure that needs the output lined up with its source. */
const aligned = (judgeOf) => (input, change) => {
  const [align, judge] = [aligner(input, change), judgeOf(input, change)];
  return (output) => judge(align(output));
};

/** Each trial at eight starts, for a figure that depends on where the sound falls among an engine's hops. */
const atEightStarts = (list) =>
  list.flatMap(({ input, change, judge }) =>
    Array.from({ length: 8 }, (_, n) => ({
      input: join(new Float32Array(START_STEP * n), input),
      change,
      judge: (output) => judge(output.subarray(Math.round((START_STEP * n) / (change.rate ?? 1)))),
    })),
  );

/** For each column, a function that prepares its trials. The column's figure is their mean. */
export function qualityColumns(recordings) {
  const soundsOf = (kind) => recordings.filter(({ name }) => kind.test(name)).map(({ channels }) => channels[0]);
  const on = (sounds, changes, judgeOf) =>
    trials(sounds, changes, (input, change) => ({ input, judge: judgeOf(input, change) }));
  const onTruth = (makers, changes) =>
    trials(makers, changes, (make, change) => ({ input: make(1), judge: scorer(make(ratioOf(change))) }));
  const spurs = (notes) =>
    on([steady(notes)], FOURTH, (_, change) => (output) => spurDb(output, notes, ratioOf(change)));
  const voices = (keepFormants) => [110, 220].map((hz) => (pitch) => voice(hz, pitch, keepFormants));
  const withFormants = pitches(5, -5, 12).map((change) => ({ ...change, preserveFormants: true }));
  const percussive = () => soundsOf(KINDS.hits).filter((sound) => findHits(sound).length >= ENOUGH_HITS);
  return {
    fourth: () => on(soundsOf(KINDS.any), FOURTH, scorer),
    octave: () => on(soundsOf(KINDS.any), pitches(12, -12), scorer),
    stretch: () => on(soundsOf(KINDS.any), STRETCH, scorer),
    music: () => on(soundsOf(KINDS.music), FOURTH, scorer),
    chords: () =>
      on(
        [leftHand()],
        CHORD_CHANGES,
        aligned((_, change) => lowErrorJudge(leftHand(change))),
      ),
    recorded: () => on(soundsOf(KINDS.chords), CHORD_CHANGES, aligned(recordedJudge)),
    rate2: () => on(soundsOf(KINDS.speech), [{ rate: 2 }], scorer),
    rate3: () => on(soundsOf(KINDS.speech), [{ rate: 3 }], scorer),
    voice: () => onTruth(voices(false), FOURTH),
    formants: () => onTruth(voices(true), withFormants),
    arpeggio: () => atEightStarts(onTruth([arpeggio], FOURTH)),
    spur110: () => spurs([110]),
    spurChord: () => atEightStarts(spurs(C_MAJOR)),
    clickMs: () => on([clicks()], FOURTH, () => clickSpreadMs),
    pulse: () => on(soundsOf(KINDS.man), [...FOURTH, ...STRETCH], aligned(pulseJudge)),
    edge: () => on(percussive(), FOURTH, aligned(edgeJudge)),
    edgeSlow: () => on(percussive(), HALF_SPEED, aligned(edgeJudge)),
    ring: () => on([whiteNoise(3)], HALF_SPEED, () => (output) => grainOf(output).ringDb),
  };
}

/** Null if there are no trials, or the engine cannot do what they ask. */
export async function meanOver(list, engine) {
  if (list.length === 0 || (engine.lacksFormants && list[0].change.preserveFormants)) return null;
  let sum = 0;
  for (const { input, change, judge } of list) sum += judge((await engine.convert([input], change))[0]);
  return sum / list.length;
}
