import type { ShifterOptions } from 'rephase';
import { LATENCIES } from '../shared/latencies.js';
import { flag, oneOf, within, type LinkFormat } from '../shared/link.js';
import { TIMBRE_READERS, timbreOf, type Timbre } from '../shared/timbre.js';
import { SHARE } from '../shared/units.js';
import { PRESETS } from './presets.js';
import { TUNING_READERS, transposeKey, usesKey, type Tuning } from './tuning.js';

export interface Settings extends Timbre, Tuning {
  source: 'microphone' | 'voice' | 'file';
  /** What is heard and recorded. */
  hear: 'original' | 'rephase' | 'tone';
  /** Whether a microphone reaches the speakers. No link holds it, so that none can start a howl. */
  monitor: boolean;
  volume: number;
  wet: number;
  latency: number;
  rate: number;
  frozen: boolean;
  skipPauses: boolean;
  maxBacklog: number;
}

export const SPEED = { min: 0.25, max: 2, step: 0.01 };
export const BACKLOGS = [2, 10, 30, 120];

export const LINK: LinkFormat<Settings> = {
  initial: {
    ...PRESETS.Higher,
    key: 'C',
    reference: 440,
    target: 160,
    source: 'microphone',
    hear: 'rephase',
    monitor: false,
    volume: 1,
    wet: 1,
    latency: 0.02,
    rate: 1,
    frozen: false,
    skipPauses: false,
    maxBacklog: 30,
  },
  readers: {
    ...TIMBRE_READERS,
    ...TUNING_READERS,
    source: oneOf(['microphone', 'voice', 'file']),
    hear: oneOf(['original', 'rephase', 'tone']),
    volume: within(SHARE),
    wet: within(SHARE),
    latency: oneOf(LATENCIES),
    rate: within(SPEED),
    skipPauses: flag,
    maxBacklog: oneOf(BACKLOGS),
  },
  // Version 1 named the key before Pitch had moved it.
  upgrades: [(settings) => (usesKey(settings) ? transposeKey(settings, settings.semitones) : {})],
};

/** All but `tune`, which is each voice's own. */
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
