import { decodeInBrowser, writeSound } from '../media/client.js';
import { fitToFullScale, type Clip, type Sound } from '../shared/clip.js';
import { addDuet } from './example.js';
import { SAMPLE_RATE } from './settings.js';

/** A sound as the Lab works on it: mono, at its own rate, and short. This shape is stored. */
export interface Specimen {
  origin: 'example' | 'blank' | 'user';
  /** The user's text: show it as text. */
  name: string;
  samples: Float32Array;
  warning?: string;
}

/** Anything shorter is followed by silence, so that there is room to paint. */
const MIN_SECONDS = 0.25;
const GENERATED_SECONDS = 6;

export function generate(origin: 'example' | 'blank'): Specimen {
  const samples = new Float32Array(GENERATED_SECONDS * SAMPLE_RATE);
  if (origin === 'example') addDuet(samples, SAMPLE_RATE);
  return { origin, name: origin === 'example' ? 'Bass and chimes' : 'Blank sheet', samples };
}

function monoOf({ channels, sampleRate }: Clip): Float32Array<ArrayBuffer> {
  const { length } = channels[0];
  const mono = new Float32Array(Math.max(length, Math.ceil(MIN_SECONDS * sampleRate)));
  for (const channel of channels) for (let i = 0; i < length; i++) mono[i] += channel[i] / channels.length;
  return mono;
}

/** Through the browser's decoder, which has a proper resampler. */
async function resample(sound: Sound): Promise<Float32Array> {
  return (await decodeInBrowser(await writeSound(sound, 'float'), SAMPLE_RATE)).channels[0];
}

export async function toSpecimen(clip: Clip): Promise<Specimen> {
  const { name, sampleRate } = clip;
  const warnings = clip.warning ? [clip.warning] : [];
  const mono = { channels: [monoOf(clip)], sampleRate };
  if (mono.channels[0].every((x) => x === 0)) warnings.push(`“${name}” is silent in mono. You can still paint on it.`);
  if (fitToFullScale(mono) > 0) warnings.push(`“${name}” passes full scale, and was turned down.`);
  return { origin: 'user', name, samples: await resample(mono), warning: warnings.join(' ') };
}
