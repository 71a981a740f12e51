// The vocoder's options, checked on the calling thread and turned into plain data for the audio thread.
import { checkInteger, checkKeys } from '../../runtime/check.js';
import { FRAMING_KEYS, checkFraming, type Framing, type FramingOptions } from '../framing.js';
import type { MelSettings } from '../mel.js';
import { checkThreshold, type Threshold } from '../threshold.js';
import { checkOrder, checkReach, suitedTo } from '../weights.js';

/** How frames are cut, and how hard their phases are worked on. */
export interface CoreOptions extends FramingOptions {
  /** For experts. */
  consistency?: {
    /** The later frames that are waited for before a frame is played, from 0 to 16. Default 3. */
    lookAhead?: number;
    /** The passes over those frames on every hop, from 0 to 64. Default 6. */
    passes?: number;
    /** The bins on each side that enter a sum, from 0 to 14. Default 5, or more for a zero-padded window. */
    order?: number;
    /** Relative to each frame's mean magnitude. Default { a: 2, b: 0.4, c: 1 }. Mel frames do not use it. */
    threshold?: Partial<Threshold>;
  };
}

interface Consistency {
  lookAhead: number;
  passes: number;
  order: number;
  threshold: Threshold;
}

export interface VocoderSettings extends Framing, Consistency {
  /** With this, a frame holds mel bands in place of magnitudes. */
  mel?: MelSettings;
}

/** `user` names the caller in an error. */
export function checkConsistency({ consistency = {} }: CoreOptions, framing: Framing, user: string): Consistency {
  checkReach(framing, user);
  checkKeys('consistency', consistency, ['lookAhead', 'passes', 'order', 'threshold']);
  return {
    lookAhead: checkInteger('lookAhead', consistency.lookAhead ?? 3, 0, 16),
    passes: checkInteger('passes', consistency.passes ?? 6, 0, 64),
    order: checkOrder(consistency.order ?? suitedTo(framing).order),
    threshold: checkThreshold(consistency.threshold, { a: 2, b: 0.4, c: 1 }),
  };
}

/** `otherKeys` are options that the caller checks itself. */
export function checkVocoderOptions(options: CoreOptions, otherKeys: readonly string[] = []): VocoderSettings {
  checkKeys('options', options, [...FRAMING_KEYS, 'consistency', ...otherKeys]);
  const framing = checkFraming(options);
  return { ...framing, ...checkConsistency(options, framing, 'the vocoder') };
}

/** The samples from the start of the hop for which a frame is given to that frame's centre in the output. */
export function vocoderLatencyFrames({ size, hop, lookAhead }: VocoderSettings): number {
  return lookAhead * hop + (size >> 1);
}
