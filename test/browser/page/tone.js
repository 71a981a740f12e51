import * as Tone from 'tone';
import { levelDb, pitchOf } from '../../support/measures.js';

export * from 'rephase/tone';
export { Tone };

export const RATE = 48000;

/** The left channel of what `build` sets up in `Tone.Offline`. */
export const offline = async (seconds, build) => (await Tone.Offline(build, seconds, 2, RATE)).getChannelData(0);

export const bufferOf = (samples) => Tone.ToneAudioBuffer.fromArray(samples);

/** Plays samples into a node, and that into the destination. */
export const feed = (node, samples) => new Tone.Player(bufferOf(samples)).connect(node.toDestination()).start(0);

/** The pitch in semitones from 440 Hz, to a tenth, of 0.1 s from each time on. Null for silence. */
export function notesAt(samples, times) {
  return times.map((time) => {
    const part = samples.subarray(time * RATE, (time + 0.1) * RATE);
    return levelDb(part) < -60 ? null : Math.round(120 * Math.log2(pitchOf(part) / 440)) / 10 + 0;
  });
}

/** Notes of `seconds` each, in semitones from 440 Hz. */
export function scale(semitones, seconds = 1) {
  const length = Math.round(seconds * RATE);
  return Float32Array.from({ length: semitones.length * length }, (_, i) => {
    const hz = 440 * 2 ** (semitones[Math.floor(i / length)] / 12);
    return 0.5 * Math.sin((2 * Math.PI * hz * i) / RATE);
  });
}

/** Waits until the node's output has this note, on a live context. */
export async function untilNote(node, semitones) {
  const analyser = Object.assign(node.context.createAnalyser(), { fftSize: 8192 });
  node.toDestination().connect(analyser);
  const samples = new Float32Array(analyser.fftSize);
  const heard = () => 12 * Math.log2(pitchOf(samples, node.context.sampleRate) / 440);
  while (!(Math.abs(heard() - semitones) < 0.05 && levelDb(samples) > -10)) {
    await new Promise((resolve) => setTimeout(resolve, 20));
    analyser.getFloatTimeDomainData(samples);
  }
}
