// FFTs of any power of two. A long one is done as many short ones, so that it can pause (Bailey, 1990).
import type { Kernels } from '../../../generated/wavelets-kernels.js';
import type { Workspace } from '../../../runtime/wasm.js';
import type { Steps } from '../../steps.js';

/** The longest FFT that takes, with its plan, only a few milliseconds. */
const LONGEST_AT_ONCE = 2 ** 17;
/** The columns that are moved together: one cache line. */
const BLOCK = 16;

export class LongFft {
  private readonly plans = new Map<number, number>();
  private readonly turned: number[];
  private readonly block: number[];

  constructor(
    private readonly space: Workspace<Kernels>,
    longest: number,
  ) {
    const floats = longest > LONGEST_AT_ONCE ? longest : 0;
    this.turned = [0, 1].map(() => space.reserve(4 * floats));
    this.block = [0, 1].map(() => space.reserve(8 * BLOCK * Math.ceil(Math.sqrt(floats))));
  }

  /** The forward transform, unscaled and in place. Swap `re` and `im` for the inverse. */
  *transform(re: number, im: number, count: number): Steps {
    if (count <= LONGEST_AT_ONCE) {
      this.short(re, im, count);
      return;
    }
    const { turned, block } = this;
    const { kernels } = this.space;
    // The values are taken as a matrix. First its columns are transformed, and then its rows.
    const height = 2 ** (Math.log2(count) >> 1);
    const width = count / height;
    for (let first = 0; first < width; first += BLOCK) {
      [re, im].forEach((part, i) => {
        kernels.transpose(part + 4 * first, 4 * width, height, BLOCK, turned[i] + 4 * first * height, 4 * height);
      });
      for (let column = first; column < first + BLOCK; column++) {
        const at = 4 * column * height;
        this.short(turned[0] + at, turned[1] + at, height);
        kernels.twiddle(turned[0] + at, turned[1] + at, height, (-2 * Math.PI * column) / count);
      }
      yield;
    }
    for (let first = 0; first < height; first += BLOCK) {
      turned.forEach((part, i) => kernels.transpose(part + 4 * first, 4 * height, width, BLOCK, block[i], 4 * width));
      for (let row = 0; row < BLOCK; row++) this.short(block[0] + 4 * row * width, block[1] + 4 * row * width, width);
      [re, im].forEach((part, i) => kernels.transpose(block[i], 4 * width, BLOCK, width, part + 4 * first, 4 * height));
      yield;
    }
  }

  private short(re: number, im: number, count: number): void {
    const { space, plans } = this;
    let plan = plans.get(count);
    if (plan === undefined) {
      plans.set(count, (plan = space.reserve(space.kernels.fftPlanBytes(count))));
      space.kernels.planFft(plan, count);
    }
    space.kernels.fft(plan, re, im, re, im);
  }
}
