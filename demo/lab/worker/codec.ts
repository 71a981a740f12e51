import { decode, quantize, stft, type IterationOptions, type QuantizeOptions } from 'rephase/spectral';
import { CODEC_OPTIONS, type Decoder } from '../settings.js';

export interface Decoded {
  signal: Float32Array;
  /** NaN for silence. */
  snrDb: number;
}

function snrDb(original: Float32Array, copy: Float32Array): number {
  const energy = original.reduce((sum, x) => sum + x * x, 0);
  return 10 * Math.log10(energy / original.reduce((sum, x, i) => sum + (copy[i] - x) ** 2, 0));
}

/** Quantises a sound, and decodes it in the three ways of Sato and others (2012). */
export async function decodeAll(
  samples: Float32Array,
  bits: QuantizeOptions,
  { signal, onProgress }: IterationOptions,
): Promise<Record<Decoder, Decoded>> {
  const transform = await stft(CODEC_OPTIONS);
  const quantized = quantize(transform.analyze(samples), bits);
  const run = async (method: Decoder, from: number, share: number): Promise<Decoded> => {
    const job = { signal, onProgress: (done: number) => onProgress?.(from + share * done) };
    const decoded = (await decode(transform, quantized, { method, ...job })).signal;
    return { signal: decoded, snrDb: snrDb(samples, decoded) };
  };
  return {
    direct: await run('direct', 0, 0),
    free: await run('free', 0, 0.5),
    'range-constrained': await run('range-constrained', 0.5, 0.5),
  };
}
