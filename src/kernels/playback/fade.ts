import { SLOWEST_TAPE, SPAN } from '../hop/boundary';
import { Port } from '../hop/port';
import { clamp } from '../math';
import { bytes } from '../vector';
import { Fade } from './boundary';

/** The least times in which the ceiling goes all the way: before a sound's end, unless its fall is shorter, and for a tape. */
const CUT_SECONDS = 0.005;
const TAPE_SECONDS = 0.05;

/** Fades a player's output. What depends on the rate moves at a bounded speed, so that a leap of the rate makes no click. */
@unmanaged
export class Fader {
  constructor(
    private readonly fade: Fade,
    private readonly port: Port,
    private readonly channels: i32,
    private readonly outputRate: f64,
  ) {}

  /**
   * Fades the span from `from` to `to`. From the first of these frames, the sound is cut off in `untilCut` frames. At the
   * present rate it is to be silent in `untilSpent`, and ends by itself in `untilEnd`.
   */
  run(from: i32, to: i32, untilCut: i32, untilSpent: i32, untilEnd: i32): void {
    const fade = this.fade,
      count = to - from,
      cut = fade.cut,
      falls = fade.fadeOut > 1,
      stride = 1 / (falls ? min(CUT_SECONDS * this.outputRate, fade.fadeOut) : TAPE_SECONDS * this.outputRate),
      // Under its slowest pitch a tape grows quiet, as a real one does, so that it stops in silence.
      tape = this.port.controls.preservePitch ? 1 : min(1, this.port.placement.rate / SLOWEST_TAPE);
    if (fade.ceiling < 0) fade.ceiling = min(tape, falls ? untilEnd / fade.fadeOut : 1);
    const whole = fade.height == cut && min(untilCut, untilSpent) - count > cut && fade.level == 1 && fade.slope > 0;
    if (whole && fade.ceiling == 1 && tape == 1 && !(falls && untilEnd - count < fade.fadeOut)) return;
    for (let i = 0; i < count; i++) {
      const ceiling = min(tape, falls ? f64(max(0, untilEnd - i)) / fade.fadeOut : 1);
      fade.ceiling = clamp(ceiling, fade.ceiling - stride, fade.ceiling + stride);
      fade.height = clamp(fade.haste * min(cut, untilSpent - i - 1), fade.height - fade.haste, fade.height + 1);
      fade.height = clamp(fade.height, 0, min(cut, untilCut - i - 1));
      const rise = cut > 0 ? f64(fade.height) / cut : 1,
        gain = rise * rise * (3 - 2 * rise) * min(fade.level, fade.ceiling);
      for (let c = 0; c < this.channels; c++) {
        const at = this.port.output + bytes(c * SPAN + from + i);
        store<f32>(at, f32(gain * load<f32>(at)));
      }
      fade.level = clamp<f64>(fade.level + fade.slope, 0, 1);
    }
  }
}
