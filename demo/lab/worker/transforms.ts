import { cwt, gridWavelet, stft, type Transform } from 'rephase/spectral';
import { OPTIONS, SAMPLE_RATE as sampleRate, TONES, type TransformName } from '../settings.js';

/** The magnitude that a tone of amplitude 1 has at the centre of a band. */
export function gainAt(name: TransformName, frequency: number): number {
  const { share, least, gain, power } = TONES[name];
  return gain * Math.max(least, share * frequency) ** power;
}

function once<Value>(create: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= create());
}

export const TRANSFORMS = {
  stft: once(() => stft({ sampleRate, ...OPTIONS.stft })),
  cwt: once(() => cwt({ sampleRate, ...OPTIONS.cwt })),
  gridWavelet: once(() => gridWavelet({ sampleRate, ...OPTIONS.gridWavelet })),
} satisfies Record<TransformName, () => Promise<Transform>>;

/** Short wavelets in close columns, which place an attack better than those that tell notes apart. */
export const onsetTransform = once(() => gridWavelet({ sampleRate, oversampling: 4 }));
