import { checkBoolean, checkNumber } from './check.js';
import { createDesign } from './design.js';
import type { LivePlan } from './live.js';
import { SPAN } from './memory.js';
import { engineModule } from './module.js';
import {
  RANGES,
  checkChannelCount,
  checkRingSeconds,
  checkSampleRate,
  readSoundOptions,
  type LiveOptions,
} from './options.js';
import type { Settings } from './source.js';

/** Checks the options of a live engine, and works out its plan and the first values of its controls. */
export async function planLive(sampleRate: number, options: LiveOptions): Promise<[LivePlan, Settings]> {
  const { wet = 1, channels = 2, maxBacklog = 30, skipPauses = false } = options;
  const sound = readSoundOptions(options, 0.02, RANGES.rate);
  const settings = { ...sound, wet: checkNumber('wet', wet, ...RANGES.wet) };
  const design = createDesign(checkSampleRate(sampleRate), checkChannelCount(channels), sound);
  const backlogFrames = checkRingSeconds('maxBacklog', maxBacklog, 0, sampleRate, channels);
  const plan = {
    design,
    maxBacklog: backlogFrames,
    // Besides the backlog, the ring holds what arrives between two hops, which a great leap of pitch can draw out.
    ringFrames: backlogFrames + design.latencyFrames + 8 * design.hop + 2 * SPAN,
    skipPauses: checkBoolean('skipPauses', skipPauses),
    module: await engineModule(),
  };
  return [plan, settings];
}
