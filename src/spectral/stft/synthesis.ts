// From complex frames to a signal, all at once or in chunks.
import { checkChunk, checkObject } from '../checks.js';
import type { CoefficientsInput } from '../input.js';
import { atOnce } from '../steps.js';
import type { Coefficients, Duration, Floats } from '../transform.js';
import { Edges } from './edges.js';
import { Frames, type Stage } from './frames.js';
import { type StftSettings, checkEnd, surelyBefore } from './settings.js';

/** Gives the samples of `synthesize` as the frames arrive, in memory that does not grow. */
export interface StftSynthesisStream {
  /** Takes any number of frames, and returns the samples that they complete. A refused chunk changes nothing. */
  push(frames: Omit<CoefficientsInput, 'length'>): Floats;
  /**
   * Returns the remaining samples, and starts again. `length` is that of the whole signal, in samples. It defaults to
   * the length that the frames imply.
   */
  flush(length?: number): Floats;
}

export function synthesizeFrom(stage: Stage, cells: Coefficients & Duration): Floats {
  const { re, im, length } = cells;
  return new Frames(stage, cells, re[0].length).run((frames) => {
    const sum = frames.reserveSignal();
    atOnce(frames.read([re, im], 1, (frame) => frames.add(frames.spectrum, sum, frame)));
    frames.edges.settle(frames.padded(sum));
    return frames.space.view(sum + 4 * stage.settings.lead, length).slice();
  });
}

/** The frames that are added between two moves of the sum. */
const PAGE = 64;

export class ChunkedSynthesis implements StftSynthesisStream {
  private readonly settings: StftSettings;
  private readonly frames: Frames;
  /** The edges of a signal whose end is still far away. */
  private readonly head: Edges;
  /** The samples at each end that depend on where that end lies, beyond those that lack a frame. */
  private readonly mirrored: number;
  /** The overlap-added frames from frame `base` on. */
  private readonly sum: number;
  private readonly sumLength: number;
  private base = 0;
  private count = 0;
  /** The position of the next sample to return, from the start of frame 0. */
  private next: number;

  constructor(stage: Stage) {
    const { size, hop, lead, padding, inverse } = (this.settings = stage.settings);
    this.frames = new Frames(stage, { length: 0 }, 0);
    this.head = new Edges(stage.settings, { length: 2 ** 40 * hop }, 2 ** 40);
    this.mirrored = padding === 'reflect' && inverse === 'least-squares' ? size : 0;
    this.sumLength = 4 * size + (PAGE + 4) * hop;
    this.sum = this.frames.space.reserve(4 * this.sumLength + 16);
    this.next = lead;
  }

  push(chunk: Omit<CoefficientsInput, 'length'>): Floats {
    const { frames } = this;
    checkObject('frames', chunk, '{ re, im }');
    const form = { bands: frames.bins, layout: chunk.layout };
    const re = checkChunk('frames.re', chunk.re, form);
    const im = checkChunk('frames.im', chunk.im, { ...form, count: re[0].length });
    const [first, total] = [this.next, this.count + re[0].length];
    const samples = new Float32Array(this.readyAfter(total) - first);
    const add = () => {
      frames.add(frames.spectrum, this.sum, this.count++ - this.base);
      if (this.count % PAGE === 0 || this.count === total) {
        const at = this.next - first;
        samples.set(this.take(this.head, this.readyAfter(this.count)), at);
        this.slide();
      }
    };
    atOnce(frames.read([re, im], 1, add));
    return samples;
  }

  flush(length?: number): Floats {
    const { settings, count } = this;
    const total = checkEnd(settings, count, length);
    const edges = new Edges(settings, { length: total, openEnd: length === undefined }, count);
    const samples = this.take(edges, settings.lead + total);
    this.view().fill(0);
    [this.base, this.count, this.next] = [0, 0, settings.lead];
    return samples;
  }

  /** The position before which no later frame, nor the place of the end, can change a sample. */
  private readyAfter(count: number): number {
    const { settings, mirrored } = this;
    const ready = Math.min(count * settings.hop, surelyBefore(settings, count) - mirrored);
    return ready > settings.lead + mirrored ? ready : settings.lead;
  }

  private view(): Float32Array {
    return this.frames.space.view(this.sum, this.sumLength);
  }

  private take(edges: Edges, end: number): Floats {
    const samples = edges.excerpt(this.view(), this.base * this.settings.hop, this.next, end);
    this.next = end;
    return samples;
  }

  /** Drops the hops that have been returned. */
  private slide(): void {
    const { hop, lead } = this.settings;
    if (this.next === lead) return;
    const dropped = Math.floor(this.next / hop) - this.base;
    this.view()
      .copyWithin(0, dropped * hop)
      .fill(0, this.sumLength - dropped * hop);
    this.base += dropped;
  }
}
