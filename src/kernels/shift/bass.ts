import { ANGLE, CENTRE, OWNER, column, regionBytes } from './regions';

/** Hands to the bass note the regions whose centre is below `bin`, and returns a bin that is above them all. */
export function claimBass(bin: f32): f32 {
  for (let at: usize = 0; at < regionBytes; at += 4) {
    const centre = load<f32>(column(CENTRE) + at);
    if (centre >= bin) return centre;
    store<f32>(column(OWNER) + at, -1);
    store<f32>(column(ANGLE) + at, 0);
  }
  return Infinity;
}
