import { Blocks, Signal } from '../../blocks';
import { Resampler, sharedFilter } from '../../resampler';
import { add, bytes, cross, dot, mul, splat, sub } from '../../vector';
import { Plan } from '../boundary';
import { Frame } from '../frames';
import { Spectrum, Store, allBinsOf } from '../memory';
import { applyTurn } from '../phase/turn';
import { Transform } from '../transform';

/**
 * Gives each bin of `frame` its share of `low`. The result is stored as a turn and a shaped spectrum, so that the next
 * frame's seed goes on from what was played.
 */
function blend(active: Blocks, low: Spectrum, frame: Frame, bins: i32): void {
  const gap = frame.analysed.im - frame.analysed.re;
  for (let at: usize = 0; at < bytes(bins); at += 16) {
    const share = f32x4.pmax(splat(0), f32x4.neg(v128.load(frame.owner + at))),
      rest = sub(splat(1), share),
      restCos = mul(rest, v128.load(frame.cos + at)),
      restSin = mul(rest, v128.load(frame.sin + at));
    let re = splat(0),
      im = re;
    for (let c = 0; c < active.count; c++) {
      const block = active.at(c) + at,
        xr = v128.load(block + frame.analysed.re),
        xi = v128.load(block + frame.analysed.im),
        yr = add(mul(share, v128.load(block + low.re)), cross(xr, restCos, xi, restSin)),
        yi = add(mul(share, v128.load(block + low.im)), dot(xr, restSin, xi, restCos));
      v128.store(block + frame.filtered.re, yr);
      v128.store(block + frame.filtered.im, yi);
      re = add(re, dot(yr, xr, yi, xi));
      im = add(im, cross(yi, xr, yr, xi));
    }
    const size = add(f32x4.sqrt(dot(re, re, im, im)), splat(1e-18)),
      cos = f32x4.div(re, size),
      sin = f32x4.div(im, size);
    v128.store(frame.cos + at, cos);
    v128.store(frame.sin + at, sin);
    for (let c = 0; c < active.count; c++) {
      const y = active.at(c) + at + frame.filtered.re,
        yr = v128.load(y),
        yi = v128.load(y + gap);
      v128.store(y, dot(yr, cos, yi, sin));
      v128.store(y + gap, cross(yi, cos, yr, sin));
    }
  }
}

/**
 * Puts the sound of a long frame into the lowest bins of the short one. Its middle is transformed again under the short window,
 * which gives those very bins. So there is one sum, and no filter between two bands.
 */
@unmanaged
export class Join {
  /** The long frame's sound around its centre, and the same around the short frame's. */
  private readonly sound: Signal;
  private readonly centred: Signal;
  private readonly head: Resampler = new Resampler(sharedFilter());
  private readonly transform: Transform;
  private readonly low: Spectrum;

  /** `short` is the short frame at the long one's sample rate. */
  constructor(
    private readonly long: Plan,
    private readonly short: Plan,
    store: Store,
  ) {
    this.sound = store.addSignal(long.before + long.after);
    this.centred = store.addSignal(short.size);
    this.transform = new Transform(short);
    this.low = store.addSpectrum(short);
  }

  /** The long frame's centre lies `early` of its samples before the short one's. */
  run(active: Blocks, longFrame: Frame, longTransform: Transform, early: f64, frame: Frame): void {
    const long = this.long,
      short = this.short,
      sound = this.sound,
      head = this.head;
    applyTurn(active, longFrame, allBinsOf(long));
    active.clear(sound, 0, sound.length);
    longTransform.overlapAdd(active, longFrame.turned, long.synthesis, long.before, long.after, sound, long.before);
    head.position = early + (long.before - short.past);
    head.step = head.goal = 1;
    head.run(active, sound.offset, this.centred.offset, short.size);
    this.transform.analyse(active, this.centred, 0, this.low);
    active.copy(frame.filtered.whole, frame.analysed.whole, 0, frame.analysed.whole.length);
    frame.shaped = frame.filtered;
    blend(active, this.low, frame, ((longFrame.bins * short.size) / long.size) & ~3);
  }
}
