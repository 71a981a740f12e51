// What the page and its worker agree on.
import type { DecodeOptions, ReconstructOptions } from 'rephase/spectral';
import { oneOf, within, type LinkFormat } from '../shared/link.js';
import { clamp, peakOf, roundTo } from '../shared/numbers.js';

/** The rate of the papers' experiments. It keeps a run to seconds, on a phone too. */
export const SAMPLE_RATE = 16000;
export const MAX_SECONDS = 15;

export type TransformName = 'stft' | 'cwt' | 'gridWavelet';
export type Method = NonNullable<ReconstructOptions['method']>;
export type Decoder = NonNullable<DecodeOptions['method']>;
export type Tool = 'paint' | 'erase';

/** The options of each transform, but for the sample rate. */
export const OPTIONS = {
  stft: { size: 1024, hop: 256 },
  // The default truncation would draw faint lines beside every note.
  cwt: { sigma: 0.02, minFrequency: 55, truncation: 5 },
  gridWavelet: { wavelet: { q: 10 }, oversampling: 3 },
} as const;

/** How a steady tone looks in a transform. With that, one brush and one colour scale suit all three. */
export interface ToneShape {
  /** A band responds like a bell curve, whose deviation is this `share` of its frequency, and at `least` so many hertz. */
  share: number;
  least: number;
  /** A tone of amplitude 1 has the magnitude `gain` times the deviation to this `power`. */
  gain: number;
  power: number;
}

/** A bell curve's width at half height is 2.355 deviations. */
export const TONES: Record<TransformName, ToneShape> = {
  // At half height, a Hann window's main lobe is two bins wide. A tone's magnitude is a quarter of the size.
  stft: { share: 0, least: 13.27, gain: 256, power: 0 },
  // √2 times `sigma`.
  cwt: { share: 0.02828, least: 0, gain: 1, power: 0 },
  // At half height a band is 1/`q` of its frequency wide, down to the lowest wavelet, at 158 Hz. Each has unit energy.
  gridWavelet: { share: 0.04246, least: 6.716, gain: 47.51, power: -0.5 },
};

/** Components are found in the painted sound, which this makes. Only constant-Q keeps a low painted note in tune. */
export const PAINTED = { transform: 'cwt', iterations: 20 } as const;

/** The framing of Sato and others (2012). */
export const CODEC_OPTIONS = { size: 512, hop: 256, window: 'hamming' } as const;

/** `pitch` is a MIDI note number, and may be a fraction. */
export interface Point {
  time: number;
  pitch: number;
}

/**
 * It lies in time and pitch, not on cells, so it carries over to another transform. Its pitches are those before any
 * transposition, so it moves with the sound. This shape is stored.
 */
export interface Stroke {
  tool: Tool;
  /** The brush's radius along each axis. */
  radius: Point;
  points: Point[];
}

/** What makes the magnitudes from the sound, in this order. */
export interface Scene {
  strokes: Stroke[];
  /** One for each component. Without them the sound is whole. */
  gains?: number[];
  transform: TransformName;
  /** For the constant-Q transform only. */
  semitones: number;
}

/** The amplitude of a painted tone: like that of the sound's own partials. */
export const paintLevelOf = (samples: Float32Array): number =>
  roundTo(clamp(peakOf(samples) / 3 || 0.2, 0.005, 0.25), 1e-4);

export interface Recipe {
  method: Method;
  phase: 'zero' | 'random' | 'gradient';
  iterations: number;
}

export const TRANSFORM_LABELS: Record<TransformName, string> = {
  stft: 'STFT',
  cwt: 'Constant-Q',
  gridWavelet: 'Grid wavelet',
};

export const METHOD_LABELS: Record<Method, string> = {
  'griffin-lim': 'Griffin-Lim',
  'fast-griffin-lim': 'Fast Griffin-Lim',
  lws: 'LWS',
};

/** What `reconstruct` would choose by itself. */
export const USUAL_RECIPES: Record<TransformName, Omit<Recipe, 'iterations'>> = {
  stft: { method: 'lws', phase: 'gradient' },
  cwt: { method: 'fast-griffin-lim', phase: 'gradient' },
  gridWavelet: { method: 'fast-griffin-lim', phase: 'random' },
};

export interface Settings extends Recipe, Pick<Scene, 'transform' | 'semitones'> {
  components: number;
  amplitudeBits: number;
  phaseBits: number;
}

export const RANGES = {
  semitones: { min: -12, max: 12, step: 0.5 },
  iterations: { min: 0, max: 1000, step: 1 },
  components: { min: 2, max: 12, step: 1 },
  bits: { min: 0, max: 8, step: 1 },
};

export const LINK: LinkFormat<Settings> = {
  initial: {
    transform: 'stft',
    semitones: 0,
    ...USUAL_RECIPES.stft,
    iterations: 100,
    components: 6,
    amplitudeBits: 6,
    phaseBits: 2,
  },
  readers: {
    transform: oneOf(['stft', 'cwt', 'gridWavelet']),
    semitones: within(RANGES.semitones),
    method: oneOf(['griffin-lim', 'fast-griffin-lim', 'lws']),
    phase: oneOf(['zero', 'random', 'gradient']),
    iterations: within(RANGES.iterations),
    components: within(RANGES.components),
    amplitudeBits: within(RANGES.bits),
    phaseBits: within(RANGES.bits),
  },
  mend: ({ transform, semitones, method, phase }) => ({
    ...(method === 'lws' && transform !== 'stft' && { method: USUAL_RECIPES[transform].method }),
    ...(phase === 'gradient' && transform === 'gridWavelet' && { phase: USUAL_RECIPES[transform].phase }),
    ...(semitones !== 0 && transform !== 'cwt' && { semitones: 0 }),
  }),
  // Version 1 started from zero phases unless it said otherwise.
  upgrades: [(_, has) => (has('phase') ? {} : { phase: 'zero' })],
};
