/**
 * Replacements for Tone.PitchShift and Tone.Player. They need Tone 15.
 *
 * @module rephase/tone
 */

export type { PlayerOptions } from './player-options.js';
export { Player } from './player.js';
export { Shifter, type ShifterOptions } from './shifter.js';
export type { TuneOptions } from '../engine/plan/tune.js';
