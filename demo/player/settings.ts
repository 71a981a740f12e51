import { UNCHANGED, type Timbre } from '../shared/sound-controls.js';

/** In seconds of the clip. */
export interface Span {
  start: number;
  end: number;
}

export interface Settings extends Timbre {
  speed: number;
  reversed: boolean;
  frozen: boolean;
  loop: Span | false;
}

export const INITIAL: Settings = { ...UNCHANGED, speed: 1, reversed: false, frozen: false, loop: false };

export const rateOf = ({ speed, reversed, frozen }: Settings): number => (frozen ? 0 : reversed ? -speed : speed);
