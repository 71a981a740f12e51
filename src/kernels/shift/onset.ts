// Tells a swell from a hit. It runs too seldom for V8 to optimise, so as JavaScript it would allocate.

/** A swell grows for at least this many parts. */
const SMOOTH_PARTS = 4;
/** The last of those has this many times the energy of the one before. A quicker swell is moved whole. */
const STILL_GROWING = 2.85;
/** Once a part has less than doubled the energy, the swell is near its top, where it may level off in any way. */
const NEAR_TOP = 2;

function growthAt(energies: usize, part: i32): f64 {
  const at = energies + 8 * usize(part);
  return load<f64>(at) / load<f64>(at - 8);
}

/**
 * Whether `count` energies, which are doubles, grow as a faded-in tone does: each time by less, but by at least a third
 * of the dB before. A real hit is rough, or has a knee.
 */
export function isSmooth(energies: usize, count: i32): bool {
  if (count < SMOOTH_PARTS || growthAt(energies, SMOOTH_PARTS - 1) < STILL_GROWING) return false;
  let last = growthAt(energies, 1);
  for (let part = 2; part < count && (part < SMOOTH_PARTS || last > NEAR_TOP); part++) {
    const growth = growthAt(energies, part);
    if (!(growth < last && growth * growth * growth > last)) return false;
    last = growth;
  }
  return true;
}
