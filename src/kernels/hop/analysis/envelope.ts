import { Blocks, Signal } from '../../blocks';
import { logs2 } from '../../levels';
import { clamp, exp, log2, progress } from '../../math';
import { inverseRealFft, realFft } from '../../real-fft';
import { sine, taper, wrap } from '../../turns';
import { add, bytes, dot, evens, mul, odds, splat, storeInterleaved, sub } from '../../vector';
import { Plan } from '../boundary';
import { Floats } from '../memory';
import { Timing } from '../time/timer';
import { newRealFft } from '../transform';
import { Pitch } from './period';

/** A voice's window is this many periods long, and no shorter than this. */
const PERIODS = 3.3;
const LEAST_SECONDS = 0.02;
/** The partials of a chord or a mix count as this far apart, so that the envelope bridges the gaps between notes. */
const BROAD_HZ = 400.0;
/** Their power is averaged over this long, so that the envelope does not follow their beats. */
const BROAD_SECONDS = 0.085;
/** Between these times without a pitch, a voice gives way to some other sound. */
const PAUSE_FROM = 0.4;
const PAUSE_TO = 0.8;
/** How far powers are averaged to each side, in spacings. A voice needs less, since its window blurs the partials. */
const BROAD_REACH: f32 = 0.35;
const VOICE_REACH: f32 = 0.16;
/** The most that this comes to, in points. It is enough for the highest pitch. */
const MOST_REACH = 16;
/** Under this share of the first partial's frequency there is only rumble, which is left out. */
const RUMBLE: f32 = 0.8;
/** How much contrast is won back: −2·q₁ in Morise 2015. More exaggerates the resonances, and makes a voice rough. */
const SHARPEN: f32 = 0.32;
/** A sound goes from a plain tone to a rich one as its power beside the strongest partial goes from −36 to −27 dB. */
const PLAIN = -12.0;
const RICH = -9.0;
/** How far that partial reaches to each side, in spacings. */
const PARTIAL_REACH: f32 = 0.6;

/** The outline of a spectrum, without its partials: the resonances of whatever made the sound. */
@unmanaged
export class Envelope {
  /** From 1, where it follows the pitch of one voice and shows every resonance, to 0, where it is broad, as for a chord. */
  detail: f32 = 0;
  /** The points from one partial to the next, and the place of the first, under which the envelope is level. */
  spacing: f32 = 0;
  first: i32 = 0;
  /** For each point, log₂ of the amplitude and then the minimum phase that goes with it, in units of ln 2 radians. */
  readonly points: Floats;

  /** Point `top` lies at half the engine's sample rate. */
  constructor(readonly top: i32) {
    this.points = new Floats(2 * top + 8);
  }

  /** The level and the phase at a place between points, in the first two lanes. A place is counted in 65,536ths. */
  at(place: i32): v128 {
    const within = clamp(place, this.first, this.top << 16),
      both = v128.load(this.points.at(2 * (within >> 16), 4)),
      share = mul(f32x4.convert_i32x4_s(i32x4.splat(within & 0xffff)), splat(1.0 / 0x10000));
    return add(both, mul(share, sub(v128.shuffle<f64>(both, both, 1, 1), both)));
  }
}

/**
 * Finds the envelope of the channels' mix at the newest frame, after Morise 2015. A window of three periods and an average
 * over the partials' spacing leave no trace of the pitch, in time or in frequency.
 */
@unmanaged
export class EnvelopeFinder {
  private readonly envelope: Envelope;
  private readonly fft: usize;
  private readonly halfFft: usize;
  private readonly re: Floats;
  private readonly im: Floats;
  /** With MOST_REACH zeros on each side. */
  private readonly powers: Floats;
  /** The last pitch that was heard, which serves through consonants too. */
  private hz: f64 = 0;
  private secondsWithoutPitch: f64 = 0;

  constructor(private readonly plan: Plan) {
    const size = plan.envelopeSize;
    this.envelope = new Envelope(size / 4);
    this.fft = newRealFft(size);
    this.halfFft = newRealFft(size / 2);
    this.re = new Floats(size + 4);
    this.im = new Floats(size);
    this.powers = new Floats(size / 4 + 4 + 2 * MOST_REACH);
  }

  reset(): void {
    this.hz = 0;
    this.secondsWithoutPitch = PAUSE_TO;
    this.powers.clear(0, this.powers.length);
  }

  /** `alone` says from 0 to 1 how sure it is that one voice sounds. Returns null if the formants are left to themselves. */
  run(active: Blocks, signal: Signal, timing: Timing, pitch: Pitch, alone: f64): Envelope | null {
    if (pitch.hz > 0) this.hz = pitch.hz;
    this.secondsWithoutPitch = pitch.hz > 0 ? 0 : this.secondsWithoutPitch + timing.seconds;
    if (timing.formantRatio == 1) return null;

    const plan = this.plan,
      envelope = this.envelope,
      size = plan.envelopeSize,
      rate = plan.sampleRate / timing.inStep,
      detail = alone * progress(this.secondsWithoutPitch, PAUSE_TO, PAUSE_FROM),
      period = rate / max(this.hz, BROAD_HZ * (1 - detail)),
      kept = f32(exp(-timing.seconds / BROAD_SECONDS) * (1 - detail)),
      wanted = max(max(PERIODS * period, LEAST_SECONDS * rate), (1 - detail) * size);
    envelope.detail = f32(detail);
    envelope.spacing = f32(min<f64>(f64(size / 2) / period, 2 * MOST_REACH));
    envelope.first = i32(envelope.spacing * 0x10000);
    this.measure(active, signal, min(i32(wanted), min(size, signal.length)) & ~3, kept);
    this.smooth(envelope);
    this.sharpen(envelope, this.richness(envelope));
    return envelope;
  }

  /** Takes the power spectrum of `count` samples where the frame is heard, with one point for every two bins. */
  private measure(active: Blocks, signal: Signal, count: i32, kept: f32): void {
    const plan = this.plan,
      re = this.re.address,
      im = this.im.address,
      end = bytes(plan.envelopeSize / 2),
      from = clamp(plan.hop + plan.past + (plan.after - plan.before) / 4 - count / 2, 0, signal.length - count);
    active.mix(re, signal.at(from, count), count);
    taper(re, re, count);
    this.re.clear(count, this.re.length - count);
    realFft(this.fft, re, re, im);
    for (let at: usize = 0; at < end; at += 16) {
      const x = v128.load(re + at),
        y = v128.load(im + at);
      v128.store(re + at, dot(x, x, y, y));
    }
    for (let at = re + 4, to = this.powers.at(MOST_REACH + 1, 0); at < re + end - 32; at += 32, to += 16) {
      const low = v128.load(at),
        high = v128.load(at, 16),
        middle = odds(low, high),
        sides = add(evens(low, high), odds(v128.load(at, 4), v128.load(at, 20)));
      v128.store(to, add(mul(splat(kept), v128.load(to)), add(add(middle, middle), sides)));
    }
  }

  /** From 1 down to 0 for a plain tone, which shows no resonances: its envelope would only be its own skirts. */
  private richness(envelope: Envelope): f64 {
    const powers = this.powers,
      reach = i32(PARTIAL_REACH * envelope.spacing) + 1;
    let all: f32 = 1e-25,
      most: f32 = 0,
      strongest = 0;
    for (let point = 0; point < powers.length; point++) {
      all += powers[point];
      if (powers[point] <= most) continue;
      most = powers[point];
      strongest = point;
    }
    let rest = all;
    for (let point = max(0, strongest - reach); point < min(strongest + reach + 1, powers.length); point++)
      rest -= powers[point];
    return progress(log2(max<f32>(1e-9, rest / all)), PLAIN, RICH);
  }

  /** Averages the powers, which fills the troughs between partials, and leaves their logarithms in `re`. */
  private smooth(envelope: Envelope): void {
    const levels = this.re,
      reach: f32 = (BROAD_REACH + (VOICE_REACH - BROAD_REACH) * envelope.detail) * envelope.spacing + 0.5;
    for (let point = 0; point <= envelope.top; point += 4) {
      const at = this.powers.at(MOST_REACH + point, 4);
      let sum = add(splat(1e-20), v128.load(at));
      for (let apart: usize = 4, left = reach - 1; left > 0; apart += 4, left--)
        sum = add(sum, mul(splat(min<f32>(1, left)), add(v128.load(at - apart), v128.load(at + apart))));
      v128.store(levels.at(point, 4), logs2(sum));
    }
    const place = RUMBLE * envelope.spacing,
      first = i32(place),
      level = levels[first] + (place - f32(first)) * (levels[first + 1] - levels[first]);
    for (let point = 0; point <= first; point++) levels[point] = level;
  }

  /**
   * In the cepstrum, smooths the levels over one spacing and wins back some of their contrast. Keeping only the
   * cepstrum's first half gives them their minimum phase. Its first value becomes 0, which drops the overall level.
   */
  private sharpen(envelope: Envelope, richness: f64): void {
    const top = envelope.top,
      re = this.re.address,
      im = this.im.address,
      step = splat(envelope.spacing / (4 * f32(top))),
      scale = splat(f32(richness / (4 * Math.PI * f64(top))));
    this.im.clear(0, top + 1);
    inverseRealFft(this.halfFft, re, im, re);
    let quefrency = f32x4(0, 1, 2, 3);
    for (let at = re; at < re + bytes(top); at += 16, quefrency = add(quefrency, splat(4))) {
      const turns = mul(quefrency, step),
        sin = sine(wrap(turns)),
        lifter = mul(
          f32x4.div(mul(sin, scale), add(turns, splat(1e-9))),
          add(splat(1), mul(splat(2 * SHARPEN), mul(sin, sin))),
        );
      v128.store(at, mul(lifter, v128.load(at)));
    }
    this.re.clear(top, top);
    realFft(this.halfFft, re, re, im);
    for (let point = 0; point <= top; point += 4)
      storeInterleaved(envelope.points.at(2 * point, 8), v128.load(re + bytes(point)), v128.load(im + bytes(point)));
  }
}
