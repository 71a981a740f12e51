// What a player and its processor say to each other.
import type { Settings } from '../../engine/controls.js';
import type { Plan } from '../../engine/plan/plan.js';
import type { Cue } from '../../playback/cues.js';
import type { Setup, SoundCommand } from '../link/protocol.js';
import type { StreamCommand } from '../stream/stream-protocol.js';

export interface PlayerSetup extends Setup {
  module: WebAssembly.Module;
  plan: Plan;
  settings: Settings;
}

export type PlayerCommand =
  // Without `channels`, the player shares those that another in its context was given under `key`.
  | { type: 'clip'; key: number; channels?: Float32Array[] }
  | (StreamCommand & { live: boolean })
  // Players that are given the same cue with the same `task` stay together.
  | { type: 'cue'; cue: Cue; task?: number }
  | SoundCommand;
