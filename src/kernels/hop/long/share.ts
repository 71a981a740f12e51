// Decides for each low region of the short frame how much of it is played from the long one.
import { progress } from '../../math';
import { add, mul } from '../../vector';
import { Regions } from '../analysis/regions';
import { Plan } from '../boundary';
import { Delay } from '../phase/turn';

/** The long frame gives way to the short one between these shares of its band. */
const SEAM_FROM = 0.825;
const SEAM_TO = 0.925;
/**
 * It also gives way where its partials are not steady. Doubt is their unsteadiness for each second squared, times the square of
 * their frequency: the higher a partial is, the less it needs the long frame, and the more a blur in time is heard.
 */
const DOUBT_FROM = 6e6;
const DOUBT_TO = 1.9e8;
/** This is added to the frequency, so that the lowest partials are doubted too. */
const LEAST_HZ = 50.0;
/** Speech is doubted this many times more. Not without end, since the beats of a steady chord can pass for a gliding pitch. */
const DOUBT_IN_SPEECH = 100.0;
/** And where the power grows by this share a second: a hit is coming, which the long frame would let be heard too soon. */
const RISE_FROM = 12.0;
const RISE_TO = 35.0;

/** Sums for each short region the power of the long regions in it, and the shares of that which are unsteady and earlier. */
function gather(long: Regions, short: Regions, shortBins: f32): void {
  memory.fill(short.sums, 0, 4 * short.upTo(f32(long.bins) * shortBins));
  for (let at: usize = 0; at < long.used; at += 4) {
    const sums = short.sums + 4 * short.holding(i32(load<f32>(long.centre + at) * shortBins + 0.5)),
      terms = f32x4(1, load<f32>(long.unsteady + at), load<f32>(long.earlier + at), 0);
    v128.store(sums, add(v128.load(sums), mul(terms, v128.load32_splat(long.power + at))));
  }
}

/**
 * Makes the long frame the owner of a share of each free short region. Returns whether it got any. A long bin
 * is `shortBins` short ones.
 */
export function claimSteady(plan: Plan, long: Regions, short: Regions, shortBins: f32, gliding: f64): bool {
  const perSecond = plan.sampleRate / long.distance;
  let any = false;
  gather(long, short, shortBins);
  for (let at: usize = 0, end = short.upTo(f32(long.bins) * shortBins); at < end; at += 4) {
    const sums = short.sums + 4 * at,
      power: f64 = load<f32>(sums) + 1e-30,
      bin: f64 = load<f32>(short.centre + at) / shortBins,
      scale = perSecond * ((bin * plan.sampleRate) / plan.size + LEAST_HZ),
      doubt = (load<f32>(sums, 4) / power) * scale * scale * (1 + DOUBT_IN_SPEECH * gliding),
      rise = (1 - load<f32>(sums, 8) / power) * perSecond,
      trust = progress(doubt, DOUBT_TO, DOUBT_FROM) * progress(rise, RISE_TO, RISE_FROM),
      share = trust * progress(bin / long.bins, SEAM_TO, SEAM_FROM);
    if (share == 0 || load<f32>(short.owner + at) != 0) continue;
    store<f32>(short.owner + at, f32(-share));
    any = true;
  }
  return any;
}

/**
 * Moves each long region's angle to that of the short region that it lies in, as far as that one is played. So the two frames
 * agree in phase wherever a partial passes from one to the other.
 */
export function followShort(long: Regions, short: Regions, shortBins: f32, attack: Delay | null): void {
  const attackSizes = attack ? attack.sizes : 0;
  for (let at: usize = 0; at < long.used; at += 4) {
    const bin = load<f32>(long.centre + at) * shortBins,
      leader = short.holding(i32(bin + 0.5)),
      owner = load<f32>(short.owner + leader),
      angle = load<f32>(long.angle + at),
      off = load<f32>(short.angle + leader) - max<f32>(0, owner) * attackSizes * bin - angle;
    store<f32>(long.angle + at, angle + (off - nearest(off)) * min<f32>(1, 1 + owner));
  }
}
