// Singing of a known pitch, and the pitch of a sound over time by pitchy (McLeod and Wyvill, 2005), which shares nothing with the engine.
import { PitchDetector } from 'pitchy';
import { SAMPLE_RATE, vowelGain } from './sounds.js';

const LEAST_CLARITY = 0.8;
const FADE_SAMPLES = 96;

/** Returns a function that gives the pitch in Hz of `size` samples centred on a time, or null where none is clear. */
export function pitchReader(samples, sampleRate, size = 2048) {
  const detector = PitchDetector.forFloat32Array(size);
  return (seconds) => {
    const from = Math.round(seconds * sampleRate - size / 2);
    if (from < 0 || from + size > samples.length) return null;
    const [hz, clarity] = detector.findPitch(samples.subarray(from, from + size), sampleRate);
    return clarity >= LEAST_CLARITY && hz >= 60 && hz <= 1200 ? hz : null;
  };
}

/** A pitch as a MIDI note number, with a fraction. */
export const noteOf = (hz) => 69 + 12 * Math.log2(hz / 440);

export const hzOf = (note) => 440 * 2 ** ((note - 69) / 12);

/** A vowel at 48 kHz whose pitch is `noteAt(seconds)`, as a MIDI note number. It fades out where that is null. */
export function sing(seconds, noteAt) {
  let [phase, hz, gain] = [0, 0, 0];
  return new Float32Array(Math.round(seconds * SAMPLE_RATE)).map((_, i) => {
    const note = noteAt(i / SAMPLE_RATE);
    if (note !== null) hz = hzOf(note);
    gain = Math.max(0, Math.min(1, gain + (note === null ? -1 : 1) / FADE_SAMPLES));
    phase += (2 * Math.PI * hz) / SAMPLE_RATE;
    let sum = 0;
    for (let h = 1; h <= 12 && gain > 0; h++) sum += (vowelGain(h * hz) / Math.sqrt(h)) * Math.sin(h * phase);
    return 0.15 * gain * sum;
  });
}

/** The seconds at which a sine in `output` first rises above `hz`, by the spacing of its upward zero crossings. */
export function risesAbove(output, hz, fromSeconds) {
  let last = NaN;
  for (let i = Math.round(fromSeconds * SAMPLE_RATE); i < output.length; i++) {
    if (!(output[i - 1] < 0 && output[i] >= 0)) continue;
    const crossing = (i - output[i] / (output[i] - output[i - 1])) / SAMPLE_RATE;
    if (crossing - last < 1 / hz) return (crossing + last) / 2;
    last = crossing;
  }
  return NaN;
}
