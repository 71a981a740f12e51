// Magnitudes of any length to sound, in chunks. It is the live vocoder's core, so the chunks have no seams.
import { abortable, type AbortOptions } from '../runtime/abort.js';
import { checkKeys } from '../runtime/check.js';
import { VocoderCore } from '../lws/vocoder/core.js';
import { loadVocoderModule } from '../lws/vocoder/load.js';
import { type CoreOptions, checkConsistency } from '../lws/vocoder/settings.js';
import { checkChunk, matrixOf } from './checks.js';
import type { MagnitudesInput } from './input.js';
import type { Mel } from './mel/mel.js';
import { stages } from './stft/frames.js';
import { type StftSettings, checkEnd, surelyBefore } from './stft/settings.js';
import type { Stft } from './stft/stft.js';
import type { Floats } from './transform.js';

/**
 * The options of `createReconstructor`, which are the vocoder's.
 *
 * @interface
 */
export type ReconstructorOptions = Pick<CoreOptions, 'consistency'> & AbortOptions;

/** Turns magnitudes or mel bands into sound as they arrive, in memory that does not grow. */
export interface Reconstructor {
  /** Takes any number of frames, and returns the samples that are ready. A refused chunk changes nothing. */
  push(frames: MagnitudesInput): Floats;
  /**
   * Returns the remaining samples, and starts again. `length` is that of the whole signal, in samples. It defaults to
   * the length that the frames imply.
   */
  flush(length?: number): Floats;
}

/** The core would play values that are too large for it as silence. */
function checkLevel(name: string, rows: Float32Array[], largest: number): void {
  rows.forEach((row, band) => {
    const frame = row.findIndex((value) => value > largest);
    if (frame < 0) return;
    throw new RangeError(`${name}[${band}][${frame}] must be at most ${largest.toPrecision(3)}, not ${row[frame]}`);
  });
}

class ChunkedReconstruction implements Reconstructor {
  private count = 0;
  private returned = 0;
  /** The core's latest samples, which may lie beyond the signal's end. */
  private held = new Float32Array(0);

  /** `delay` is the number of samples that the core makes before the signal's first. */
  constructor(
    private readonly core: VocoderCore,
    private readonly settings: StftSettings,
    private readonly delay: number,
    private readonly signed: boolean,
  ) {}

  push(frames: MagnitudesInput): Floats {
    const { core, settings } = this;
    const [name, matrix] = matrixOf('frames', frames);
    const min = this.signed ? -Infinity : 0;
    const rows = checkChunk(name, matrix, { bands: core.input.length, layout: frames.layout, min });
    checkLevel(name, rows, core.largest);
    this.run(rows[0].length, (frame) => {
      for (let band = 0; band < rows.length; band++) core.input[band] = rows[band][frame];
      core.process();
    });
    return this.take(Math.min(this.returned + this.held.length, surelyBefore(settings, this.count) - settings.lead));
  }

  flush(length?: number): Floats {
    const total = checkEnd(this.settings, this.count, length);
    this.run(Math.max(0, Math.ceil((this.delay + total) / this.settings.hop) - this.count), () => this.core.flush());
    while (this.core.flush());
    const samples = this.take(total);
    [this.count, this.returned, this.held] = [0, 0, new Float32Array(0)];
    return samples;
  }

  /** Lets the core make some hops, and holds those of their samples that belong to the signal. */
  private run(hops: number, makeHop: (index: number) => void): void {
    const { hop } = this.settings;
    const samples = new Float32Array(this.held.length + hops * hop);
    samples.set(this.held);
    for (let i = 0; i < hops; i++) {
      makeHop(i);
      samples.set(this.core.output, this.held.length + i * hop);
    }
    this.held = samples.subarray(Math.max(0, this.delay - this.count * hop));
    this.count += hops;
  }

  private take(end: number): Floats {
    const samples = this.held.slice(0, Math.max(0, end - this.returned));
    this.held = this.held.slice(samples.length);
    this.returned += samples.length;
    return samples;
  }
}

/** Makes a `reconstruct` for an STFT's magnitudes or for mel bands that come in chunks, or are too long to hold. */
export async function createReconstructor(
  transform: Stft | Mel,
  options: ReconstructorOptions = {},
): Promise<Reconstructor> {
  const stage = stages.get(transform);
  if (!stage) throw new TypeError('transform must be made by stft() or mel(); await the call that makes it');
  checkKeys('options', options, ['consistency', 'signal']);
  const { settings, mel } = stage;
  const consistency = checkConsistency(options, settings, 'createReconstructor');
  const core = new VocoderCore(await abortable(options, loadVocoderModule), { ...settings, ...consistency, mel });
  const delay = consistency.lookAhead * settings.hop + settings.lead;
  return new ChunkedReconstruction(core, settings, delay, Boolean(mel?.slope));
}
