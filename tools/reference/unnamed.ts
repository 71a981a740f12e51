/**
 * Types that the entries use and do not export. Write their values in place: they cannot be imported by name.
 *
 * @module other types
 */

export type { PauseOptions } from '../../src/playback/pauses/options.js';
export type { Maps } from '../../src/playback/maps/maps.js';
export type { TimeMap } from '../../src/playback/maps/time-map.js';
export type { PitchMap } from '../../src/playback/maps/pitch-map.js';
export type { LoopOption } from '../../src/nodes/player/player-options.js';
export type { AnyContext, ParamOf } from '../../src/nodes/link/context.js';
export type { LiveContext } from '../../src/nodes/media/live-context.js';
export type { BufferLike } from '../../src/runtime/audio-buffer.js';
export type { JobOptions } from '../../src/runtime/job.js';
export type { MelBandOptions } from '../../src/lws/mel.js';
export type { Analysis, Floats } from '../../src/spectral/transform.js';
export type { Sound } from '../../src/tone/sound.js';
