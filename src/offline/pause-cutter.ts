import { FrameQueue } from './frame-queue.js';
import type { PausePlan } from '../playback/pauses/options.js';
import { PauseFinder, foresightFor } from '../playback/pauses/pause-finder.js';

/** Passes a sound on to a queue without its long pauses. It decides the same however the sound is cut into chunks. */
export class PauseCutter {
  /** The frames that have been cut. */
  cut = 0;
  private readonly input: FrameQueue;
  private readonly finder: PauseFinder;
  /** The first frame that is neither passed on nor cut. */
  private place = 0;
  /** The first block of the present cut, which fades out under the block after the cut. */
  private fading: Float32Array[] | null = null;
  /** From each of these places in the output on, so many frames have been cut. */
  private readonly cuts = [{ from: -Infinity, cut: 0 }];
  private readonly marks: { place: number; reached: () => void }[] = [];

  constructor(
    sampleRate: number,
    channels: number,
    private readonly plan: PausePlan,
    private readonly output: FrameQueue,
  ) {
    this.input = new FrameQueue(channels);
    this.finder = new PauseFinder(sampleRate, channels);
  }

  add(channels: readonly Float32Array[]): void {
    const { input, finder } = this;
    const { judge } = finder;
    input.add(channels);
    while ((judge.heard + 1) * judge.block <= input.end) {
      input.copy(judge.heard * judge.block, judge.input.floats, 0, judge.block, judge.block);
      judge.hear();
      if (finder.ahead === foresightFor(this.plan)) this.pass(judge.block, finder.cutsNext(this.plan));
    }
  }

  /** Passes on all that is held back. */
  end(): void {
    const { finder } = this;
    while (finder.ahead > 0) this.pass(finder.judge.block, finder.cutsNext(this.plan));
    this.pass(this.input.end - this.place, false);
  }

  /** Calls back when the output has come to the end of what was added so far, to within a block. */
  mark(reached: () => void): void {
    this.marks.push({ place: this.input.end, reached });
  }

  /** The place in the input that a place in the output comes from. */
  uncut(place: number): number {
    const { cuts } = this;
    let n = 0;
    while (n + 1 < cuts.length && cuts[n + 1].from <= place) n++;
    return place + cuts[n].cut;
  }

  /** Says that `uncut` will be asked of no earlier place. */
  dropBefore(place: number): void {
    const { cuts } = this;
    while (cuts.length > 1 && cuts[1].from <= place) cuts.shift();
  }

  private pass(count: number, cut: boolean): void {
    const { marks, place, fading } = this;
    while (marks.length > 0 && marks[0].place <= place + count / 2) marks.shift()?.reached();
    const block = this.input.view(place, place + count);
    if (cut) {
      this.fading ??= block.map((samples) => samples.slice());
      this.cut += count;
    } else {
      if (fading) this.cuts.push({ from: this.output.end, cut: this.cut });
      this.output.add(fading ? block.map((samples, c) => crossfade(fading[c], samples)) : block);
      this.fading = null;
    }
    this.place += count;
    this.input.dropBefore(this.place);
  }
}

function crossfade(from: Float32Array, to: Float32Array): Float32Array {
  return to.map((sample, i) => from[i] + (sample - from[i]) * Math.sin(((Math.PI / 2) * i) / to.length) ** 2);
}
