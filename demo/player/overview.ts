import { createFileWorker, type OpenFile } from '../media/client.js';
import { rangeOf, type Span } from './settings.js';

/** At this many, an hour has a peak every 4 ms. */
const MOST_PEAKS = 2 ** 20;

/** A file's peaks, for its waveform. They fill in from the left while a worker of their own reads the file. */
export class Overview {
  /** The largest so far. */
  highest = 0;
  private readonly stride: number;
  private readonly peaks: Float32Array;
  private readonly worker = createFileWorker();
  private known = 0;

  constructor(private readonly file: OpenFile) {
    this.stride = Math.max(8, Math.ceil(file.frames / MOST_PEAKS));
    this.peaks = new Float32Array(Math.ceil(file.frames / this.stride));
  }

  /** Resolves to the flaws that reading all of the file has shown. */
  async scan(onGrowth: () => void): Promise<string[]> {
    const onProgress = (_: number, peaks: number[]): void => {
      this.peaks.set(peaks, this.known);
      this.known += peaks.length;
      this.highest = peaks.reduce((a, b) => Math.max(a, b), this.highest);
      onGrowth();
    };
    try {
      await this.worker.ask('open', this.file.blob);
      return await this.worker.ask('scan', this.stride, { onProgress });
    } finally {
      this.dispose();
    }
  }

  /** Undefined while a part of `span` is still unread. */
  peakOf(span: Span): number | undefined {
    const { from, to } = rangeOf(span, this.file);
    const first = Math.min(this.peaks.length - 1, Math.floor(from / this.stride));
    const last = Math.max(first + 1, Math.ceil(to / this.stride));
    if (last > this.known) return undefined;
    let peak = 0;
    for (let i = first; i < last; i++) if (this.peaks[i] > peak) peak = this.peaks[i];
    return peak;
  }

  dispose(): void {
    this.worker.close();
  }
}
