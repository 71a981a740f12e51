// Formants: each region is scaled by the wanted envelope over the present one. The envelope is the line through the
// partials' levels, so it needs no pitch. Levels are log₂ of power: one unit is 3 dB.
import { add, bytes, mul, splat } from '../vector';
import { row } from './layout';

// The gain stays within −24 and +24 dB, so that a noise floor is never lifted into a formant's place.
const MOST_CUT: f32 = -8;
const MOST_BOOST: f32 = 8;
/** A power too small to give a region a place. */
const NOTHING: f32 = 1e-20;

/** Within 0.02 dB, from the float's own exponent. */
function log2(x: f32): f32 {
  const bits = reinterpret<i32>(x),
    fraction = f32(bits & 0x7fffff) * (1.0 / 0x800000);
  return f32((bits >> 23) - 127) + fraction * (1.3466 - 0.3466 * fraction);
}

function exp2(x: f32): f32 {
  const whole = floor(x),
    fraction = x - whole;
  return reinterpret<f32>((i32(whole) + 127) << 23) * (1 + fraction * (0.6565 + 0.3435 * fraction));
}

/** Writes two rows of terms: power, and power times the bin's number. */
export function formantTerms(magnitudes: usize, terms: usize, bins: i32): void {
  for (let k = 0; k < bins; k += 4) {
    const magnitude = v128.load(magnitudes + bytes(k)),
      power = mul(magnitude, magnitude);
    v128.store(terms + bytes(k), power);
    v128.store(terms + row + bytes(k), mul(power, add(splat(f32(k)), f32x4(0, 1, 2, 3))));
  }
}

/**
 * Lists as (place, level) the regions that no other hides under a skirt of `slope` a bin: the partials, without the
 * noise and side lobes between them. Leaves each region's place in its second lane, and returns the list's end.
 */
function listPartials(sums: usize, count: i32, list: usize, slope: f32): usize {
  let top = list;
  for (const end = sums + (usize(count) << 4); sums < end; sums += 16) {
    const power = load<f32>(sums);
    if (power < NOTHING) continue;
    const place = load<f32>(sums, 4) / power,
      level = log2(power);
    store<f32>(sums, place, 4);
    if (top > list && level <= load<f32>(top - 4) - slope * abs(place - load<f32>(top - 8))) continue;
    while (top > list && load<f32>(top - 4) <= level - slope * (place - load<f32>(top - 8))) top -= 8;
    store<f32>(top, place);
    store<f32>(top, level, 4);
    top += 8;
  }
  return top;
}

/** Draws the line through the partials into a row, level beyond its ends. */
function drawEnvelope(list: usize, end: usize, envelope: usize, bins: i32): void {
  let k = 0,
    place: f32 = -1,
    level = load<f32>(list, 4);
  for (; list < end; list += 8) {
    const nextPlace = load<f32>(list),
      nextLevel = load<f32>(list, 4),
      slope = (nextLevel - level) / max<f32>(nextPlace - place, 0.5);
    for (; f32(k) < nextPlace && k <= bins; k++) store<f32>(envelope + bytes(k), level + slope * (f32(k) - place));
    place = nextPlace;
    level = nextLevel;
  }
  for (; k <= bins; k++) store<f32>(envelope + bytes(k), level);
}

function levelAt(envelope: usize, bins: i32, place: f32): f32 {
  const within = min(place, f32(bins - 1)),
    at = envelope + bytes(i32(within));
  return load<f32>(at) + (within - floor(within)) * (load<f32>(at, 4) - load<f32>(at));
}

/**
 * Scales each region so that the envelope found at `ratio` times its frequency becomes its own, at the same total
 * power. `sums` holds the regions' summed terms, and `scratch` is three rows.
 */
export function moveFormants(
  regions: usize,
  sums: usize,
  count: i32,
  scratch: usize,
  bins: i32,
  ratio: f32,
  slope: f32,
): void {
  const end = sums + (usize(count) << 4),
    list = scratch + row;
  const listEnd = listPartials(sums, count, list, slope);
  if (listEnd == list) return;
  drawEnvelope(list, listEnd, scratch, bins);
  let before: f32 = 0,
    after: f32 = 0;
  for (let at = sums; at < end; at += 16) {
    const place = load<f32>(at, 4),
      change = levelAt(scratch, bins, place * ratio) - levelAt(scratch, bins, place);
    const gain = exp2(0.5 * max(MOST_CUT, min(MOST_BOOST, change)));
    store<f32>(at, gain, 8);
    before += load<f32>(at);
    after += load<f32>(at) * gain * gain;
  }
  for (const scale = sqrt(before / after); sums < end; sums += 16, regions += 16) {
    const gain = scale * load<f32>(sums, 8);
    v128.store(regions, mul(v128.load(regions), f32x4(gain, gain, 1, gain)));
  }
}
