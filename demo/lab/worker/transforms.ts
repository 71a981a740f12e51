import { cwt, gridWavelet, stft, type Transform } from 'rephase/spectral';
import { OPTIONS, SAMPLE_RATE as sampleRate, type TransformName } from '../settings.js';

/** A transform, and how a steady tone looks in it. With that, one brush and one colour scale suit all three. */
export interface Lens<Kind extends Transform = Transform> {
  transform: Kind;
  /** The deviation in hertz of the bell curve that is nearest to a band's response. */
  width(frequency: number): number;
  /** The magnitude that a tone of amplitude 1 has at a band's centre. */
  gain(frequency: number): number;
}

/** A bell curve's width at half height, in deviations. */
const HALF_HEIGHT = 2.355;

function once<Value>(create: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= create());
}

export const LENSES = {
  stft: once(async () => {
    const transform = await stft({ sampleRate, ...OPTIONS.stft });
    // A Hann window's main lobe is two bins wide at half height.
    return { transform, width: () => (2 * sampleRate) / transform.size / HALF_HEIGHT, gain: () => transform.size / 4 };
  }),
  cwt: once(async () => ({
    transform: await cwt({ sampleRate, ...OPTIONS.cwt }),
    width: (frequency: number) => Math.SQRT2 * OPTIONS.cwt.sigma * frequency,
    gain: () => 1,
  })),
  gridWavelet: once(async () => {
    const transform = await gridWavelet({ sampleRate, ...OPTIONS.gridWavelet });
    const lowest = transform.bands(0)[transform.compensation].frequency;
    const width = (frequency: number) => Math.max(lowest, frequency) / OPTIONS.gridWavelet.wavelet.q / HALF_HEIGHT;
    // Its filters have unit energy.
    const gain = (frequency: number) => Math.sqrt(sampleRate / (Math.sqrt(Math.PI) * width(frequency))) / 2;
    return { transform, width, gain };
  }),
} satisfies Record<TransformName, () => Promise<Lens>>;

/** Short wavelets in close columns, which place an attack better than those that tell notes apart. */
export const onsetTransform = once(() => gridWavelet({ sampleRate, oversampling: 4 }));
