import { createTap } from 'rephase';
import { element } from '../shared/dom.js';
import { messageOf } from '../shared/errors.js';
import { createStatus, warning, type Notice } from '../shared/status.js';
import type { View } from './view.js';
import { Waterfall, hzAtRow } from './waterfall.js';
import type { WaveletNews, WaveletRequest } from './wavelets.worker.js';

const [FLOOR_DB, TOP_DB] = [-48, 12];

/** The level at a row of the picture, between the bands around it, which are evenly spaced up to `nyquist`. */
function levelOf(magnitudes: Float32Array, nyquist: number, row: number): number {
  const place = (hzAtRow(row + 0.5) / nyquist) * (magnitudes.length - 1);
  const band = Math.floor(place);
  if (band + 1 >= magnitudes.length) return 0;
  const magnitude = magnitudes[band] + (place - band) * (magnitudes[band + 1] - magnitudes[band]);
  return (20 * Math.log10(magnitude) - FLOOR_DB) / (TOP_DB - FLOOR_DB);
}

/** A wavelet spectrogram with onset marks. The sound goes from a tap straight to a worker, and only columns come here. */
export function createWaveletView(label: string): View {
  const waterfall = new Waterfall(label);
  let problem: Notice | undefined;
  const fail = (error: unknown): void => void (problem = warning(`The wavelet view stopped: ${messageOf(error)}`));
  let worker: Worker | undefined;

  function draw(news: WaveletNews, nyquist: number): void {
    if ('error' in news) return fail(news.error);
    for (const { time, magnitudes } of news.columns)
      waterfall.advance(time, (row) => levelOf(magnitudes, nyquist, row));
    for (const time of news.onsets) waterfall.mark(time);
  }

  async function feed(own: Worker, node: AudioNode): Promise<void> {
    const { context } = node;
    const tap = await createTap(context, { channels: 1, maxBuffered: 10 });
    node.connect(tap);
    own.postMessage({ stream: tap.stream, sampleRate: context.sampleRate } satisfies WaveletRequest, [tap.stream.port]);
  }

  return {
    element: element(
      'div',
      { className: 'wavelets' },
      waterfall.element,
      createStatus(() => [problem]),
    ),
    rest() {
      worker?.terminate();
      worker = undefined;
    },
    watch(node) {
      const own = (worker = new Worker(new URL('./wavelets.worker.ts', import.meta.url), { type: 'module' }));
      waterfall.clear();
      problem = undefined;
      own.onmessage = ({ data }: MessageEvent<WaveletNews>) => draw(data, node.context.sampleRate / 2);
      own.onerror = () => fail('its worker could not run');
      feed(own, node).catch((error: unknown) => own === worker && fail(error));
      // It draws as the columns come.
      return () => undefined;
    },
  };
}
