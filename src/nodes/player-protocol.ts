// What a player and its processor say to each other.
import type { Settings } from '../engine/controls.js';
import type { Loop } from '../engine/sources/clip-reader.js';
import type { Plan } from '../engine/plan/plan.js';
import type { Cue } from '../engine/sources/transport.js';
import type { Setup } from './protocol.js';
import type { StreamCommand } from './stream-protocol.js';

export const PLAYER_RATES = [-4, 4] as const;

export interface PlayerSetup extends Setup {
  module: WebAssembly.Module;
  plan: Plan;
  settings: Settings;
}

export type PlayerCommand =
  | { type: 'clip'; channels: Float32Array[] }
  | StreamCommand
  | { type: 'cue'; cue: Cue }
  | { type: 'loop'; loop: Loop | null }
  | { type: 'preserveFormants'; value: boolean };
