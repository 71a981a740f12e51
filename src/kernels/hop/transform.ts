import { Blocks, Signal } from '../blocks';
import { overlapAddInverse, planRealFft, realFftPlanBytes, windowedRealFft } from '../real-fft';
import { Plan } from './boundary';
import { Spectrum } from './memory';

/** Sets aside an FFT's plan, and fills it in. */
export function newRealFft(size: i32): usize {
  const plan = heap.alloc(realFftPlanBytes(size));
  planRealFft(plan, size);
  return plan;
}

/** Moves sound between signals and spectra. A frame's centre is time zero. */
@unmanaged
export class Transform {
  private readonly fft: usize;

  constructor(private readonly plan: Plan) {
    this.fft = newRealFft(plan.size);
  }

  /** Transforms the frame that starts at sample `from` of `signal`. */
  analyse(blocks: Blocks, signal: Signal, from: i32, to: Spectrum): void {
    const plan = this.plan,
      length = plan.past + plan.future;
    for (let c = 0; c < blocks.count; c++) {
      const block = blocks.at(c),
        samples = block + signal.at(from, length);
      windowedRealFft(this.fft, samples, plan.analysis, plan.size - plan.past, length, block + to.re, block + to.im);
    }
  }

  /** Transforms `spectrum` back, and adds it to `signal` under a window from `before` to `after` sample `centre`. */
  overlapAdd(
    blocks: Blocks,
    spectrum: Spectrum,
    window: usize,
    before: i32,
    after: i32,
    signal: Signal,
    centre: i32,
  ): void {
    const first = this.plan.size - before,
      length = before + after;
    for (let c = 0; c < blocks.count; c++) {
      const block = blocks.at(c),
        sum = block + signal.at(centre - before, length);
      overlapAddInverse(this.fft, block + spectrum.re, block + spectrum.im, window, first, length, sum);
    }
  }
}
