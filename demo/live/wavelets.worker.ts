// Reads a tap, and sends the page its wavelet columns and onsets.
import { readTap, type StreamHandle } from 'rephase';
import { createOnsetDetector, gridWavelet } from 'rephase/spectral';
import { messageOf } from '../shared/errors.js';

export interface WaveletRequest {
  stream: StreamHandle;
  sampleRate: number;
}

/** Times are seconds since the tap began. */
export type WaveletNews =
  { columns: { time: number; magnitudes: Float32Array }[]; onsets: number[] } | { error: string };

const tell = (news: WaveletNews): void => postMessage(news);

async function analyse({ stream, sampleRate }: WaveletRequest): Promise<void> {
  // Narrow enough to show a voice's harmonics.
  const transform = await gridWavelet({ sampleRate, wavelet: { cauchy: 2700 }, oversampling: 4 });
  const analyser = transform.stream();
  const detector = createOnsetDetector(transform);
  for await (const [samples] of readTap(stream)) {
    const columns = analyser.push(samples).map(({ time, magnitudes }) => ({ time, magnitudes }));
    tell({ columns, onsets: columns.flatMap(({ magnitudes }) => detector.push(magnitudes) ?? []) });
  }
}

onmessage = ({ data }: MessageEvent<WaveletRequest>) => {
  analyse(data).catch((error: unknown) => tell({ error: messageOf(error) }));
};
