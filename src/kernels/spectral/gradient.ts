// Phases from the slopes of the log magnitudes (Průša, Balazs and Søndergaard, 2017). For a Gaussian window, the slope
// along frequency gives the phase's advance in time, and the slope along time gives its change from bin to bin.
//
// Each bin takes its phase from the frame before, or from the bin below or above, whichever offers the loudest path.
// Two scans of a frame find these paths in place of the paper's heap. An instance of the module serves one signal.
//
// A phase is an integer with 2³² to the turn, so it wraps by itself. Positive floats are compared as integers too.
import { add, bytes, mul, splat, sub } from '../vector';

/** Keeps the logarithm of silence finite. The largest magnitude is about 1. */
const FLOOR: f32 = 1e-9;
/** After silence, paths start from the frame's own peaks, as if the frame before had been 14 octaves weaker. */
const OWN_START: i32 = 14 << 23;
/** The share of a real spectrogram's curvature below which the slopes are no longer believed. */
const FLAT: f32 = 0.25;
const ARRAYS: usize = 10;

let bins: i32, gap: usize;
/** The log magnitudes of three frames in a row, and their magnitudes. The middle frame is the one to get phases. */
let logsBefore: usize, logs: usize, logsAfter: usize, before: usize, present: usize, after: usize;
let phases: usize, advances: usize, slopes: usize, strengths: usize;
/** The advance in one hop of a tone one bin high, and the change from bin to bin of a click at the window's centre. */
let binAdvance: i32, centreSlope: i32;
let hopShare: f32, toneGain: f32, toneBend: f32, clickGain: f32, clickReach: f32;
let noise: v128;

export function gradientBytes(count: i32): usize {
  return ARRAYS * (bytes(count + 3) + 32);
}

/** `share` is the hop over the size, and `centre` is the window's centre as a share of the size. */
export function planGradient(at: usize, count: i32, share: f64, centre: f64, seed: i32): void {
  bins = count;
  gap = bytes((count + 3) & ~3);
  // A vector of room on each side, for the neighbours of the end bins.
  const stride = gap + 32;
  logsBefore = at + 16;
  logs = logsBefore + stride;
  logsAfter = logs + stride;
  before = logsAfter + stride;
  present = before + stride;
  after = present + stride;
  phases = after + stride;
  advances = phases + stride;
  slopes = advances + stride;
  strengths = slopes + stride;
  hopShare = f32(share);
  binAdvance = i32(i64(share * 4294967296));
  centreSlope = i32(i64(-centre * 4294967296));
  noise = i32x4.mul(i32x4.splat(2 * seed + 1), i32x4(0x2545f491, 0x6c8e9cf5, 0x3c6ef373, 0x51ed270b));
}

/**
 * If r is the log ratio of the bins above and below, a tone lies `gain`·r / √(1 + `bend`·r²) bins up. If r is that of
 * the frames after and before, a click lies `lateness`·r of the size after the centre, and no further than `reach`.
 */
export function planSlopes(gain: f32, bend: f32, lateness: f32, reach: f32): void {
  toneGain = gain;
  toneBend = bend;
  clickGain = lateness;
  clickReach = reach;
}

/** The natural logarithm to 10⁻⁵, by the series of artanh on the mantissa. */
function logarithm(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, splat(Mathf.SQRT1_2)), 23),
    mantissa = i32x4.sub(x, i32x4.shl(exponent, 23)),
    z = f32x4.div(sub(mantissa, splat(1)), add(mantissa, splat(1))),
    series = mul(z, add(splat(1.99995), mul(mul(z, z), splat(0.6796))));
  return add(series, mul(splat(Mathf.LN2), f32x4.convert_i32x4_s(exponent)));
}

/** Takes the magnitudes of the next frame. The frame before it is then ready for `integrateFrame`. */
export function takeFrame(magnitudes: usize): void {
  const newLogs = logsBefore,
    kept = before,
    floor = splat(FLOOR);
  logsBefore = logs;
  logs = logsAfter;
  logsAfter = newLogs;
  before = present;
  present = after;
  after = kept;
  for (let at: usize = 0, end = gap; at < end; at += 16) {
    const value = v128.load(magnitudes + at);
    v128.store(kept + at, value);
    v128.store(newLogs + at, logarithm(add(value, floor)));
  }
  store<f32>(newLogs - 4, load<f32>(newLogs, 4));
  store<f32>(newLogs + bytes(bins), load<f32>(newLogs + bytes(bins - 2)));
}

/** Takes the last frame again, as the neighbour that the first and last frames lack. */
export function repeatFrame(): void {
  takeFrame(after);
}

/** Adding 192 leaves the first 16 bits of a number's fraction at the bottom of its float. */
function toPhase(turns: v128): v128 {
  return i32x4.shl(add(turns, splat(192)), 16);
}

/** Carries each bin's phase on from the frame before, and notes half its change from bin to bin. */
function followTime(): void {
  const gain = splat(toneGain * hopShare * 0.5),
    bend = splat(toneBend),
    lateness = splat(-0.5 * clickGain),
    reach = splat(0.5 * clickReach),
    fourBins = i32x4.splat(4 * binAdvance);
  let steady = i32x4.mul(i32x4.splat(binAdvance), i32x4(0, 1, 2, 3));
  for (let at: usize = 0, end = gap; at < end; at += 16, steady = i32x4.add(steady, fourBins)) {
    const tilt = sub(v128.load(logs + at + 4), v128.load(logs + at - 4)),
      rise = sub(v128.load(logsAfter + at), v128.load(logsBefore + at)),
      half = toPhase(f32x4.div(mul(gain, tilt), f32x4.sqrt(add(splat(1), mul(bend, mul(tilt, tilt)))))),
      step = i32x4.add(steady, i32x4.add(half, v128.load(advances + at)));
    v128.store(advances + at, half);
    v128.store(phases + at, i32x4.add(v128.load(phases + at), step));
    v128.store(slopes + at, toPhase(f32x4.pmin(reach, f32x4.pmax(f32x4.neg(reach), mul(lateness, rise)))));
    const own = i32x4.sub(v128.load(present + at), i32x4.splat(OWN_START));
    v128.store(strengths + at, i32x4.max_s(v128.load(before + at), own));
  }
}

/** The swizzle that moves each lane `count` lanes up, or down if that is negative, and shifts in zeros. */
function laneShift(count: i32): v128 {
  const from = i8x16.sub(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(i8(4 * count)));
  return v128.or(from, i8x16.gt_u(from, i8x16.splat(15)));
}

/**
 * Goes through the bins upwards (`direction` 1) or downwards (−1), and lets each continue its neighbour's phase if that
 * path is louder. Within a vector, paths of one bin are tried, then of two, and then those from the vector before.
 */
function followFrequency(direction: i32): void {
  const byOne = laneShift(direction),
    byTwo = laneShift(2 * direction),
    lastLane = i32x4.splat(direction > 0 ? 0x0f0e0d0c : 0x03020100),
    // All ones in the lanes that a shift empties, so that they play no part in a minimum.
    emptiedByOne = i32x4.shr_s(byOne, 31),
    emptiedByTwo = i32x4.shr_s(byTwo, 31),
    centre = i32x4.splat(centreSlope),
    sign = i32x4.splat(direction),
    back = usize(-4 * direction);
  let carriedStrength = i32x4.splat(0),
    carriedPhase = carriedStrength;
  for (let at: usize = direction > 0 ? 0 : gap - 16, end = gap; at < end; at -= 4 * back) {
    const held = v128.load(strengths + at);
    // The weakest magnitude on the way to each lane.
    let weakest = v128.load(present + at + back),
      strength = i32x4.max_u(held, i32x4.min_u(v128.swizzle(held, byOne), weakest));
    weakest = i32x4.min_u(weakest, v128.or(v128.swizzle(weakest, byOne), emptiedByOne));
    strength = i32x4.max_u(strength, i32x4.min_u(v128.swizzle(strength, byTwo), weakest));
    weakest = i32x4.min_u(weakest, v128.or(v128.swizzle(weakest, byTwo), emptiedByTwo));
    strength = i32x4.max_u(strength, i32x4.min_u(carriedStrength, weakest));
    // A running sum of the changes of phase, which starts again at each bin that keeps its own.
    const change = i32x4.add(centre, i32x4.add(v128.load(slopes + at), v128.load(slopes + at + back)));
    let follows = i32x4.gt_s(strength, held),
      phase = v128.bitselect(i32x4.mul(sign, change), v128.load(phases + at), follows);
    phase = i32x4.add(phase, v128.and(follows, v128.swizzle(phase, byOne)));
    follows = v128.and(follows, v128.or(v128.swizzle(follows, byOne), emptiedByOne));
    phase = i32x4.add(phase, v128.and(follows, v128.swizzle(phase, byTwo)));
    follows = v128.and(follows, v128.or(v128.swizzle(follows, byTwo), emptiedByTwo));
    phase = i32x4.add(phase, v128.and(follows, carriedPhase));
    v128.store(strengths + at, strength);
    v128.store(phases + at, phase);
    carriedStrength = v128.swizzle(strength, lastLane);
    carriedPhase = v128.swizzle(phase, lastLane);
  }
}

/** The sine of a phase, to 10⁻⁴. */
function sine(phase: v128): v128 {
  // Beyond a quarter turn either way, the phase is mirrored back.
  const beyond = i32x4.shr_s(v128.xor(phase, i32x4.shl(phase, 1)), 31),
    mirrored = v128.xor(phase, i32x4.shr_u(beyond, 1)),
    x = mul(splat(1 / f32(1 << 30)), f32x4.convert_i32x4_s(mirrored)),
    square = mul(x, x);
  return mul(x, add(splat(1.57032), mul(square, add(splat(-0.642113), mul(square, splat(0.071861))))));
}

/**
 * Writes the spectrum. The log magnitudes of any real signal have the same total curvature everywhere but at their
 * zeros. Magnitudes that are much flatter describe only the level of a noise, so their phases are scattered: the slopes
 * alone would line them up into a train of clicks.
 */
function writeCells(spectrum: usize): void {
  const alongFrequency = splat((2 * toneGain) / FLAT),
    alongTime = splat((2 * clickGain) / hopShare / FLAT);
  let random = noise;
  for (let at: usize = 0, end = gap; at < end; at += 16) {
    const twice = mul(splat(2), v128.load(logs + at)),
      acrossBins = sub(add(v128.load(logs + at + 4), v128.load(logs + at - 4)), twice),
      acrossFrames = sub(add(v128.load(logsAfter + at), v128.load(logsBefore + at)), twice),
      curvature = add(f32x4.abs(mul(alongFrequency, acrossBins)), f32x4.abs(mul(alongTime, acrossFrames))),
      doubt = f32x4.pmax(splat(0), sub(splat(1), curvature));
    random = v128.xor(random, i32x4.shl(random, 13));
    random = v128.xor(random, i32x4.shr_u(random, 17));
    random = v128.xor(random, i32x4.shl(random, 5));
    const scatter = toPhase(mul(doubt, mul(splat(0.25 / f32(1 << 30)), f32x4.convert_i32x4_s(random)))),
      phase = i32x4.add(v128.load(phases + at), scatter),
      cos = sine(i32x4.add(phase, i32x4.splat(1 << 30))),
      sin = sine(phase),
      // One step of Newton's method brings the length of (cos, sin) to 1 within single precision.
      length = sub(splat(1.5), mul(splat(0.5), add(mul(cos, cos), mul(sin, sin)))),
      magnitude = mul(length, v128.load(present + at));
    v128.store(phases + at, phase);
    v128.store(spectrum + at, mul(magnitude, cos));
    v128.store(spectrum + end + at, mul(magnitude, sin));
  }
  noise = random;
}

/** Writes the frame before the one that was last taken as a spectrum, with its magnitudes and its new phases. */
export function integrateFrame(spectrum: usize): void {
  followTime();
  followFrequency(1);
  followFrequency(-1);
  writeCells(spectrum);
}
