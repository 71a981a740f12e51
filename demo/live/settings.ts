import type { ShifterOptions } from 'rephase';
import { PRESETS, timbreOf, type Timbre } from '../shared/sound-controls.js';

export interface Settings extends Timbre {
  /** Which of the two shifters is heard. */
  engine: 'rephase' | 'tone';
  wet: number;
  latency: number;
  rate: number;
  frozen: boolean;
  skipPauses: boolean;
  maxBacklog: number;
}

export const INITIAL: Settings = {
  ...PRESETS.Higher,
  engine: 'rephase',
  wet: 1,
  latency: 0.02,
  rate: 1,
  frozen: false,
  skipPauses: false,
  maxBacklog: 30,
};

export function shifterOptions(settings: Settings) {
  const { wet, latency, rate, frozen, skipPauses, maxBacklog } = settings;
  return {
    ...timbreOf(settings),
    wet,
    rate: frozen ? 0 : rate,
    skipPauses,
    maxBacklog,
    latency,
  } satisfies ShifterOptions;
}
