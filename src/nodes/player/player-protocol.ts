// What a player and its processor say to each other.
import { Status } from '../../generated/boundary.js';
import type { Cue } from '../../playback/cues.js';
import type { PlayerConfig } from '../../playback/deck.js';
import type { PackedMaps } from '../../playback/maps/maps.js';
import type { Setup, SoundCommand } from '../link/protocol.js';
import type { StreamCommand } from '../stream/stream-protocol.js';

export interface PlayerSetup extends Setup {
  config: PlayerConfig;
  /** What the conductor calls it. */
  id: number;
}

/** A player's status goes on with its trail, from this double on. */
export const TRAIL_AT = /* @__PURE__ */ (() => Status.size / 8)();

export type PlayerCommand =
  // The first player of a context brings the conductor's port.
  | { type: 'conductor'; port: MessagePort }
  | { type: 'clip'; key: string }
  | (StreamCommand & { live: boolean })
  | { type: 'maps'; maps: PackedMaps }
  // The conductor adds the frame at which its batch takes effect.
  | { type: 'cue'; cue: Cue; earliest?: number }
  | SoundCommand;

/** A part of a batch: a command to a player, or a clip for the conductor to keep, or with null to drop. */
export type Order = { to: number; command: PlayerCommand } | { clip: string; channels: Float32Array[] | null };
