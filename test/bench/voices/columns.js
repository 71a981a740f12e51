// The columns of the voice table. The legend in ../voices.js says what each one measures.
import { cents, energy, mean } from '../../support/measures.js';
import { inRoom } from '../../support/places.js';
import { scorer } from '../../support/score.js';
import { PITCH_FRAMES_PER_SECOND, naturalness, praatPitch } from './programs.js';

const keeping = (semitones, formant = 0) => ({ semitones, formant, preserveFormants: true });

/** For each column, the changes to a man's voice. A woman's is moved the other way in those that are `mirrored`. */
export const COLUMNS = {
  up: { changes: [keeping(4)] },
  down: { changes: [keeping(-4)] },
  cross: { changes: [keeping(9, 3)], mirrored: true },
  octave: { changes: [keeping(12)], mirrored: true },
  room: { changes: [keeping(5)], mirrored: true, place: inRoom },
  plain: { changes: [{ semitones: 3 }, { semitones: -3 }] },
  slow: { changes: [{ rate: 0.6 }] },
  fast: { changes: [{ rate: 1.6 }] },
};

/** A recording with its pitch, as the times and the hertz of the frames that lie inside a voiced stretch. */
export function speakerOf({ name, channels: [samples] }) {
  const isWoman = name.includes('female');
  const range = isWoman ? [110, 500] : [60, 300];
  const voiced = praatPitch(samples, range).flatMap((hz, i, all) =>
    hz && all[i - 1] && all[i + 1] ? [[i / PITCH_FRAMES_PER_SECOND, hz]] : [],
  );
  return { samples, isWoman, range, voiced };
}

/** The % of a speaker's voiced frames for which `pitchAt(seconds, delay)` is within 50 cents, at the best delay. */
export function percentRight({ voiced }, pitchAt) {
  const delays = Array.from({ length: 33 }, (_, i) => (i - 4) / 200);
  const countAt = (delay) => voiced.filter(([time, hz]) => Math.abs(cents(pitchAt(time, delay), hz)) < 50).length;
  return (100 * Math.max(...delays.map(countAt))) / voiced.length;
}

/** Reads Praat's frames at any time. */
export const between = (frames) => (seconds) => {
  const place = Math.round(1000 * PITCH_FRAMES_PER_SECOND * seconds) / 1000;
  const [before, after] = [frames[Math.floor(place)], frames[Math.ceil(place)]];
  return before + (place % 1) * (after - before);
};

function onPitch(speaker, output, { semitones = 0, rate = 1 }) {
  const ratio = 2 ** (semitones / 12);
  const range = speaker.range.map((hz) => hz * ratio);
  const pitchAt = between(praatPitch(output, range));
  return percentRight(speaker, (time, delay) => pitchAt(time / rate + delay) / ratio);
}

export async function scoreColumn({ changes, mirrored, place = (samples) => samples }, speakers, convert, model) {
  const [outputs, shares] = [[], []];
  for (const speaker of speakers) {
    for (const given of changes) {
      const change = mirrored && speaker.isWoman ? keeping(-given.semitones, -given.formant) : given;
      const [output] = await convert([place(speaker.samples)], change);
      const gain = Math.sqrt(energy(speaker.samples) / speaker.samples.length / (energy(output) / output.length));
      outputs.push(output.map((value) => gain * value));
      shares.push(onPitch(speaker, outputs.at(-1), change));
    }
  }
  return { natural: mean(naturalness(model, outputs)), onPitch: mean(shares) };
}

/** A recording named `X_5.wav` is the ideal for `X_0.wav` at 5 semitones. */
export async function spokenError(recordings, convert) {
  const errors = [];
  for (const { name, channels } of recordings) {
    const [, sentence, semitones] = /^(.*)_(-?[1-9]\d*)\.wav$/.exec(name) ?? [];
    const source = recordings.find((other) => other.name === `${sentence}_0.wav`);
    if (source) errors.push(scorer(channels[0])((await convert(source.channels, keeping(Number(semitones))))[0]));
  }
  return mean(errors);
}
