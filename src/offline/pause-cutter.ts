import { FrameQueue } from './frame-queue.js';
import { FORESIGHT, PauseFinder } from '../playback/pauses/pause-finder.js';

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
  private readonly marks: { place: number; reached: () => void }[] = [];

  constructor(
    sampleRate: number,
    channels: number,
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
      if (finder.ahead === FORESIGHT) this.pass(judge.block, finder.cutsNext());
    }
  }

  /** Passes on all that is held back. */
  end(): void {
    const { finder } = this;
    while (finder.ahead > 0) this.pass(finder.judge.block, finder.cutsNext());
    this.pass(this.input.end - this.place, false);
  }

  /** Calls back when the output has come to the end of what was added so far, to within a block. */
  mark(reached: () => void): void {
    this.marks.push({ place: this.input.end, reached });
  }

  private pass(count: number, cut: boolean): void {
    const { marks, place, fading } = this;
    while (marks.length > 0 && marks[0].place <= place + count / 2) marks.shift()?.reached();
    const block = this.input.view(place, place + count);
    if (cut) {
      this.fading ??= block.map((samples) => samples.slice());
      this.cut += count;
    } else {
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
