import type { Fade } from '../generated/playback-boundary.js';
import type { Deck } from './deck.js';

/** Long enough to hide a cut, and too short to be heard as a fade. */
export const USUAL_FADE = 0.005;

/** Starts a player's fades, which the kernels then run. Lengths are in frames. */
export class Fader {
  /** The length of the fade at a cut. */
  readonly cut: number;
  readonly #fade: Fade;

  constructor(private readonly deck: Deck) {
    this.#fade = deck.panel.fade;
    this.cut = this.#fade.cut;
  }

  /** How long a cut would take from the present level. */
  get height(): number {
    return this.#fade.height;
  }

  /** The sound begins or goes on, after a cut unless it is `whole`. It must be silent again in `untilSpent`. */
  open(whole: boolean, untilSpent: number): void {
    this.#fade.height = whole ? Math.min(this.cut, untilSpent) : 0;
    this.#fade.haste = 1;
    this.#fade.ceiling = -1;
  }

  /** Sets the linear fades of a start. */
  start(fadeIn: number, fadeOut: number): void {
    const fade = this.#fade;
    fade.level = fadeIn > 0 ? 0 : 1;
    fade.slope = 1 / Math.max(1, fadeIn);
    fade.fadeOut = Math.max(1, fadeOut);
  }

  /** Falls from the present level to silence. */
  release(frames: number): void {
    const fade = this.#fade;
    fade.level = Math.min(fade.level, Math.abs(fade.ceiling));
    fade.slope = -fade.level / frames;
  }

  /** Fades a part of the span. src/kernels/playback/fade.ts says what the lengths are. */
  run(from: number, to: number, untilCut: number, untilSpent: number, untilEnd: number): void {
    this.deck.kernels.fade(this.deck.panel.address, from, to, untilCut, untilSpent, untilEnd);
  }
}
