import { checkBoolean, checkNumber } from '../../runtime/check.js';
import { SPAN } from '../../runtime/interpolator.js';
import type { Settings } from '../controls.js';
import type { LiveConfig } from '../live-shifter.js';
import { engineModule } from '../module.js';
import {
  RANGES,
  checkChannelCount,
  checkRingSeconds,
  checkSampleRate,
  readSoundOptions,
  type LiveOptions,
} from './options.js';
import { createPlan } from './plan.js';

/** Checks the options of a live engine, and works out its config and the first values of its controls. */
export async function configureLive(sampleRate: number, options: LiveOptions): Promise<[LiveConfig, Settings]> {
  const { wet = 1, channels = 2, maxBacklog = 30, skipPauses = false } = options;
  const sound = readSoundOptions(options, 0.02, RANGES.rate);
  const settings = { ...sound, wet: checkNumber('wet', wet, ...RANGES.wet) };
  const plan = createPlan(checkSampleRate(sampleRate), checkChannelCount(channels), sound);
  const backlogFrames = checkRingSeconds('maxBacklog', maxBacklog, 0, sampleRate, channels);
  const config = {
    plan,
    maxBacklog: backlogFrames,
    // Besides the backlog, the ring holds what arrives between two hops, which a great leap of pitch can draw out.
    ringFrames: backlogFrames + plan.latencyFrames + 8 * plan.hop + 2 * SPAN,
    skipPauses: checkBoolean('skipPauses', skipPauses),
    module: await engineModule(),
  };
  return [config, settings];
}
