/** Where the next frame is to be read. The engine fills in `lead`, and the source the rest. */
export class Aim {
  /** Output samples from now to the frame's pivot. */
  lead = 0.5;
  /** Source samples from the last frame's pivot to this one's. */
  advance = 0.5;
  /** How fast the source moves there, 1 being its own speed. */
  rate = 0.5;
  /** How many samples the source can give now. */
  available = 0;
  /** Set when the source has moved its cursor, to the engine's `runway` before the point that `advance` counts from. */
  cut = false;
}

export const PLENTY = 2 ** 29;

/**
 * What an engine reads from. A source owns time: the engine asks it where each frame belongs, and reads up to there.
 * Everything is relative, so that no number grows with the hours. `index` is a place in the current output block.
 */
export interface Source {
  aim(aim: Aim, index: number): void;
  /** Writes the next `count` samples of channel c to `floats` at `at + c * stride`. */
  read(floats: Float32Array, at: number, stride: number, count: number): void;
  skip(count: number): void;
  /** Says that `count` output samples were made. */
  elapse(index: number, count: number): void;
}

/** A value for a whole block, or one for each of its samples, as an AudioParam gives them. */
export type Param = Float32Array;

export function valueAt(param: Param, index: number): number {
  return param[param.length > 1 ? index : 0];
}

export interface Controls {
  semitones: Param;
  formant: Param;
  rate: Param;
  wet: Param;
  preserveFormants: boolean;
}

/** The controls' first values. */
export interface Settings {
  semitones: number;
  formant: number;
  rate: number;
  wet?: number;
  preserveFormants: boolean;
}

export function createControls({ semitones, formant, rate, wet = 1, preserveFormants }: Settings): Controls {
  const fixed = (value: number): Param => Float32Array.of(value);
  return { semitones: fixed(semitones), formant: fixed(formant), rate: fixed(rate), wet: fixed(wet), preserveFormants };
}
