import { decode, quantize, stft } from '../../../src/spectral/index.ts';
import { residualDb } from '../../support/measures.js';
import { joinedClips } from './support/joined-clips.js';

export const title = 'Sato, Ono, Kamamoto and Sagayama (2012)';
export const method = `Eight bits a cell, with a Hamming window of 512 at 16 kHz, 50 % overlap and 200 iterations. The paper scores with PEAQ. The
signal-to-noise ratio (SNR) also counts phase errors that may not be heard.`;

async function splits({ clips, table }, kind) {
  const sound = joinedClips(clips, kind, 16000);
  const transform = await stft({ size: 512, hop: 256, window: 'hamming' });
  const coefficients = transform.analyze(sound);
  const rows = [];
  for (let amplitudeBits = 0; amplitudeBits <= 8; amplitudeBits++) {
    const quantized = quantize(coefficients, { amplitudeBits, phaseBits: 8 - amplitudeBits });
    rows.push([amplitudeBits, quantized.phaseBits]);
    for (const method of ['direct', 'free', 'range-constrained']) {
      const { signal } = await decode(transform, quantized, { method, iterations: 200 });
      rows.at(-1).push((-residualDb(signal, sound)).toFixed(1));
    }
  }
  table(`SNR in dB, on ${kind}`, ['Amplitude bits', 'Phase bits', 'Direct', 'Free', 'Range-constrained'], rows);
}

export default async function run(context) {
  for (const kind of ['speech', 'music']) await splits(context, kind);
}
