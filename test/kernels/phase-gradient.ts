// The start that the vocoder's own is compared with.
//
// A first guess at a frame's phases from the slopes of its log magnitudes, which are exactly the slopes of the phase for
// a Gaussian window (phase gradient heap integration). Each bin takes its phase from the frame before, or from the
// bin above or below, whichever offers the loudest path. Two scans find these paths in place of a heap.
import { bytes } from '../../src/kernels/vector';

const EARLIER = 0;
const BELOW = 1;
const ABOVE = 2;
/** Keeps the logarithm of silence finite. */
const FLOOR: f32 = 1e-9;
/** How far the slope in time is carried on to the newest frame: 0 is a first-order difference, 0.5 a second-order one. */
const BEND: f32 = 0.35;
const TURN: f32 = 2 * Mathf.PI;

/** A record for each bin, with one more at each end for the mirror images. */
const RECORD: usize = 32;
const LOG = 0;
const LOG_BEFORE = 4;
/** The phase's advance in one hop: at this frame, and from the frame before to this one. */
const ADVANCE = 8;
const STEP = 12;
/** The phase's change from bin to bin. */
const SLOPE = 16;
const STRENGTH = 20;
const SOURCE = 24;
const PHASE = 28;

let first: usize, bins: i32, size: i32, hop: i32;
let spread: f32, centre: f32;

export function gradientBytes(count: i32): usize {
  return RECORD * usize(count / 2 + 3);
}

/** The window is taken as exp(−π(t − `middle`)² / `gamma`). */
export function planGradient(records: usize, count: i32, step: i32, gamma: f32, middle: f32): void {
  first = records + RECORD;
  size = count;
  hop = step;
  bins = size / 2 + 1;
  spread = gamma / (f32(size) * f32(hop));
  centre = (TURN * middle) / f32(size);
  for (let bin = 0; bin < bins; bin++) {
    const at = recordOf(bin);
    store<f32>(at, Mathf.log(FLOOR), LOG);
    store<f32>(at, Mathf.log(FLOOR), LOG_BEFORE);
    store<f32>(at, 0, ADVANCE);
  }
}

function recordOf(bin: i32): usize {
  return first + RECORD * usize(bin);
}

function findSlopes(magnitudes: usize): void {
  for (let bin = 0; bin < bins; bin++) {
    const at = recordOf(bin),
      log = Mathf.log(load<f32>(magnitudes + bytes(bin)) + FLOOR),
      before = load<f32>(at, LOG),
      rise = log - before + BEND * (log - 2 * before + load<f32>(at, LOG_BEFORE));
    store<f32>(at, log, LOG);
    store<f32>(at, before, LOG_BEFORE);
    store<f32>(at, -spread * rise - centre, SLOPE);
  }
  store<f32>(recordOf(-1), load<f32>(recordOf(1), LOG), LOG);
  store<f32>(recordOf(bins), load<f32>(recordOf(bins - 2), LOG), LOG);
  for (let bin = 0; bin < bins; bin++) {
    const at = recordOf(bin),
      advance = (load<f32>(at + RECORD, LOG) - load<f32>(at - RECORD, LOG)) / (2 * spread),
      steady = (TURN * f32((bin * hop) % size)) / f32(size);
    store<f32>(at, steady + 0.5 * (advance + load<f32>(at, ADVANCE)), STEP);
    store<f32>(at, advance, ADVANCE);
  }
}

/** Lets the path through the record `from` go on to `to`, if it is the loudest yet. */
function offer(from: usize, to: usize, source: i32): void {
  const strength = min(load<f32>(from, STRENGTH), load<f32>(from, LOG));
  if (strength <= load<f32>(to, STRENGTH)) return;
  store<f32>(to, strength, STRENGTH);
  store<i32>(to, source, SOURCE);
}

function findPaths(): void {
  const last = recordOf(bins - 1);
  for (let at = first; at <= last; at += RECORD) {
    // After silence every earlier bin is equally weak, and the paths start from this frame's own peak.
    store<f32>(at, max(load<f32>(at, LOG_BEFORE), load<f32>(at, LOG) - 10), STRENGTH);
    store<i32>(at, EARLIER, SOURCE);
    if (at > first) offer(at - RECORD, at, BELOW);
  }
  for (let at = last; at > first; at -= RECORD) offer(at, at - RECORD, ABOVE);
}

function follow(from: usize, to: usize, half: f32): void {
  store<f32>(to, load<f32>(from, PHASE) + half * (load<f32>(from, SLOPE) + load<f32>(to, SLOPE)), PHASE);
}

/** Replaces the spectrum of the frame before, `re` and `im`, by a guess for the frame that has these magnitudes. */
export function guessPhases(magnitudes: usize, re: usize, im: usize): void {
  findSlopes(magnitudes);
  findPaths();
  for (let bin = 0; bin < bins; bin++) {
    const at = recordOf(bin),
      source = load<i32>(at, SOURCE);
    if (source == BELOW) follow(at - RECORD, at, 0.5);
    if (source != EARLIER) continue;
    store<f32>(at, Mathf.atan2(load<f32>(im + bytes(bin)), load<f32>(re + bytes(bin))) + load<f32>(at, STEP), PHASE);
  }
  for (let bin = bins - 1; bin >= 0; bin--) {
    const at = recordOf(bin);
    if (load<i32>(at, SOURCE) == ABOVE) follow(at + RECORD, at, -0.5);
    const magnitude = load<f32>(magnitudes + bytes(bin)),
      phase = load<f32>(at, PHASE),
      wrapped = phase - TURN * nearest<f32>(phase / TURN);
    store<f32>(re + bytes(bin), magnitude * Mathf.cos(wrapped));
    store<f32>(im + bytes(bin), magnitude * Mathf.sin(wrapped));
  }
}
