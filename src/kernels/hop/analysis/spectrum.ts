import { Blocks, Signal } from '../../blocks';
import { roundUp } from '../../math';
import { add, bytes, dot, splat, sumOfLanes } from '../../vector';
import { Plan } from '../boundary';
import { Frame } from '../frames';
import { allBinsOf } from '../memory';
import { Timing } from '../time/timer';
import { Transform } from '../transform';

/** The top of the band is rolled off between these shares of it, once the pitch has moved a semitone or more. */
const ROLL_OFF_FROM = 0.88;
const ROLL_OFF_TO = 0.96;

/** Of four bins, whose imaginary parts lie `gap` bytes after their real ones. */
export function powerAt(re: usize, gap: usize): v128 {
  const xr = v128.load(re),
    xi = v128.load(re + gap);
  return dot(xr, xr, xi, xi);
}

/** Writes each bin's magnitude over all channels, and their mean. */
export function measure(active: Blocks, frame: Frame): void {
  const re = frame.analysed.re,
    gap = frame.analysed.im - re,
    magnitudes = frame.magnitudes,
    channels = active.count,
    first = active.at(0) + re,
    second = active.at(min(1, channels - 1)) + re;
  let total = splat(0);
  for (let at: usize = 0, end = bytes(frame.bins); at < end; at += 16) {
    let power = powerAt(first + at, gap);
    if (channels > 1) power = add(power, powerAt(second + at, gap));
    for (let c = 2; c < channels; c++) power = add(power, powerAt(active.at(c) + re + at, gap));
    const magnitude = f32x4.sqrt(power);
    v128.store(magnitudes + at, magnitude);
    total = add(total, magnitude);
  }
  frame.meanMagnitude = sumOfLanes(total) / f32(frame.bins);
}

/** Takes the newest frame's spectrum, and the magnitude of each bin. */
@unmanaged
export class Analyser {
  constructor(
    private readonly plan: Plan,
    private readonly transform: Transform,
  ) {}

  run(active: Blocks, signal: Signal, timing: Timing, frame: Frame): void {
    this.chooseBand(timing, frame);
    this.transform.analyse(active, signal, this.plan.hop, frame.analysed);
    measure(active, frame);
    frame.shaped = frame.analysed;
  }

  /** Above the lower of the source's and the output's Nyquist frequencies there are only images and future aliases. */
  private chooseBand(timing: Timing, frame: Frame): void {
    const allBins = allBinsOf(this.plan),
      band = min(1, min(timing.inStep, timing.outStep)),
      depth = min(1, 16 * abs(1 - timing.outStep / timing.heardInStep)),
      top = (band * this.plan.size) / 2,
      whole = depth < 1e-3 && band > 0.999;
    frame.rollOffFrom = whole ? allBins : max(0, i32(top * (1 - depth * (1 - ROLL_OFF_FROM))) - 1);
    frame.rollOffTo = whole ? allBins : i32(top * (1 - depth * (1 - ROLL_OFF_TO)));
    frame.bins = min(allBins, roundUp(frame.rollOffTo + 1, 4));
  }
}
