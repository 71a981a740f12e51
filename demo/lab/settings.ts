// What the page and its worker agree on.
import type { DecodeOptions, ReconstructOptions } from 'rephase/spectral';
import { oneOf, within, type LinkFormat } from '../shared/link.js';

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

/** The framing of Sato and others (2012). */
export const CODEC_OPTIONS = { size: 512, hop: 256, window: 'hamming' } as const;

/** `pitch` is a MIDI note number, and may be a fraction. */
export interface Point {
  time: number;
  pitch: number;
}

/** It lies in time and pitch, not on cells, so it carries over to another transform. */
export interface Stroke {
  tool: Tool;
  /** The brush's radius along each axis. */
  radius: Point;
  points: Point[];
}

/** What makes the magnitudes from the sound, in this order. */
export interface Scene {
  /** One for each component. Without them the sound is whole. */
  gains?: number[];
  transform: TransformName;
  /** For the constant-Q transform only. */
  semitones: number;
  strokes: Stroke[];
}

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
  stft: { method: 'lws', phase: 'zero' },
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
    ...(phase === 'gradient' && transform !== 'cwt' && { phase: USUAL_RECIPES[transform].phase }),
    ...(semitones !== 0 && transform !== 'cwt' && { semitones: 0 }),
  }),
};
