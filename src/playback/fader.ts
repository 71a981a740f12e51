import type { Fade } from '../generated/boundary.js';

/** Long enough to hide a cut, and too short to be heard as a fade. */
export const CUT_SECONDS = 0.005;

/** Starts a player's fades, which the core then runs. Lengths are in frames. */
export class Fader {
  /** The length of the fade at a cut. */
  readonly cut: number;

  constructor(
    private readonly fade: Fade,
    private readonly sampleRate: number,
  ) {
    this.cut = fade.cut = Math.round(CUT_SECONDS * sampleRate);
  }

  /** The sound begins or goes on, after a cut unless it is `whole`. */
  open(whole: boolean): void {
    this.fade.cutGain = whole ? 1 : 0;
  }

  start(cue: { fadeIn: number; fadeOut: number }): void {
    const { fade, sampleRate } = this;
    fade.level = cue.fadeIn > 0 ? 0 : 1;
    fade.slope = 1 / Math.max(1, cue.fadeIn * sampleRate);
    fade.fadeOut = Math.max(1, cue.fadeOut * sampleRate);
  }

  /** Falls from the present level to silence. The sound would end by itself in `untilEnd` frames. */
  release(frames: number, untilEnd: number): void {
    const { fade } = this;
    if (fade.fadeOut > 1) fade.level = Math.min(fade.level, untilEnd / fade.fadeOut);
    fade.slope = -fade.level / frames;
  }
}
