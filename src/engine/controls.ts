import type { TunePlan } from './plan/tune.js';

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
  tune: TunePlan | null;
}

/** The controls' first values. */
export interface Settings {
  semitones: number;
  formant: number;
  rate: number;
  wet?: number;
  preserveFormants: boolean;
  tune: TunePlan | null;
}

export function createControls({ semitones, formant, rate, wet = 1, preserveFormants, tune }: Settings): Controls {
  const fixed = (value: number): Param => Float32Array.of(value);
  return {
    semitones: fixed(semitones),
    formant: fixed(formant),
    rate: fixed(rate),
    wet: fixed(wet),
    preserveFormants,
    tune,
  };
}
