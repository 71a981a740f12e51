import { UNSET_FRACTION } from '../../runtime/fraction.js';

/** Long enough to hide a cut, and too short to be heard as a fade. */
export const CUT_SECONDS = 0.005;

/** A player's level: a short smooth fade at every cut, times the linear fades that a cue asks for. Lengths are in frames. */
export class Fader {
  /** The length of the fade at a cut. */
  readonly cut: number;
  private cutGain = UNSET_FRACTION;
  private level = UNSET_FRACTION;
  /** What `level` gains with each frame. */
  private slope = UNSET_FRACTION;
  private fadeOut = UNSET_FRACTION;

  constructor(private readonly sampleRate: number) {
    this.cut = Math.round(CUT_SECONDS * sampleRate);
  }

  /** The sound begins or goes on, after a cut unless it is `whole`. */
  open(whole: boolean): void {
    this.cutGain = whole ? 1 : 0;
  }

  start(cue: { fadeIn: number; fadeOut: number }): void {
    this.level = cue.fadeIn > 0 ? 0 : 1;
    this.slope = 1 / Math.max(1, cue.fadeIn * this.sampleRate);
    this.fadeOut = Math.max(1, cue.fadeOut * this.sampleRate);
  }

  /** Falls from the present level to silence. `untilEnd` is as for `apply`. */
  release(frames: number, untilEnd: number): void {
    if (this.fadeOut > 1) this.level = Math.min(this.level, untilEnd / this.fadeOut);
    this.slope = -this.level / frames;
  }

  /** From the frame at `from`, the sound is cut off in `untilCut` frames, and ends by itself in `untilEnd`. */
  apply(output: Float32Array[], from: number, to: number, untilCut: number, untilEnd: number): void {
    const { cut, slope, fadeOut } = this;
    let { cutGain, level } = this;
    const count = to - from;
    const fadesOut = fadeOut > 1 && untilEnd - count < fadeOut;
    if (cutGain === 1 && untilCut - count > cut && level === 1 && slope > 0 && !fadesOut) return;
    for (let i = 0; i < count; i++) {
      cutGain = Math.min(1, cutGain + 1 / cut, (untilCut - i - 1) / cut);
      const linear = fadesOut ? Math.min(level, Math.max(0, untilEnd - i) / fadeOut) : level;
      const gain = cutGain * cutGain * (3 - 2 * cutGain) * linear;
      for (let c = 0; c < output.length; c++) output[c][from + i] *= gain;
      level = Math.max(0, Math.min(1, level + slope));
    }
    this.cutGain = cutGain;
    this.level = level;
  }
}
