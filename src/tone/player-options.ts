import type { Unit } from 'tone';
import { checkBoolean } from '../runtime/check.js';
import { PLAYER_RATES } from '../nodes/player-protocol.js';
import { checkCallback, isPlainObject, readAliased, withDefaults, type CommonOptions } from './options.js';
import type { Sound } from './source.js';

export interface PlayerOptions extends CommonOptions {
  /** What to play: an address or a buffer. */
  url?: Sound;
  /** Speed without a change of pitch, −4 to 4. 0 freezes, and below 0 plays backwards. Default 1. */
  rate?: number;
  /** Tone's name for `rate`. */
  playbackRate: number;
  loop: boolean;
  loopStart: Unit.Time;
  /** 0, the default, is the end of the buffer. */
  loopEnd: Unit.Time;
  /** Starts as soon as a sound has loaded. */
  autostart: boolean;
  volume: Unit.Decibels;
  mute: boolean;
  /** Called when a sound has loaded and can be played. */
  onload?: () => void;
  /** Called after the last sample, and after a stop. */
  onstop: (player: unknown) => void;
}

/** Reads either form of the constructor's arguments. */
export function readPlayerOptions(
  defaults: PlayerOptions,
  first?: Sound | Partial<PlayerOptions>,
  onload?: () => void,
): PlayerOptions {
  const given = (isPlainObject(first) ? first : { url: first, onload }) as Partial<PlayerOptions>;
  const options = withDefaults(defaults, given, ['url', 'rate', 'onload']);
  for (const name of ['loop', 'autostart', 'mute'] as const) checkBoolean(name, options[name]);
  for (const name of ['onload', 'onstop'] as const) checkCallback(name, options[name]);
  return { ...options, rate: readAliased<PlayerOptions>(given, 'playbackRate', 'rate', PLAYER_RATES) };
}
