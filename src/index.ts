/**
 * The nodes, the engine and `render`. Times are in seconds, and sound is one Float32Array for each channel.
 *
 * @module rephase
 */

// First, so that the long text of the WebAssembly does not part scripts that gzip better together.
import './engine/module.js';

export { createEngine, type Engine, type EngineOptions } from './engine/engine.js';
export type { ConsistencyOptions } from './engine/plan/options.js';
export type { TuneOptions } from './engine/plan/tune.js';
export { render, type RenderOptions } from './offline/render.js';
export { createStretcher, type Stretcher, type StretcherOptions } from './offline/stretcher.js';
export type { Stats } from './runtime/status.js';
export { measureLatency } from './latency/measure.js';
export type { LatencyOptions } from './latency/options.js';
export type { LatencyResult, LatencyTrial } from './latency/result.js';
export { openMicrophone, type MicrophoneNode, type MicrophoneOptions } from './nodes/media/microphone.js';
export { attachMedia, type AttachMediaOptions, type AttachedMedia } from './nodes/media/attach-media.js';
export { shiftTrack, type ShiftTrackOptions, type ShiftedTrack } from './nodes/media/shift-track.js';
export type { PlayerOptions, StreamPlayerOptions } from './nodes/player/player-options.js';
export type { PlayerNode } from './nodes/player/clip-player.js';
export { createPlayer } from './nodes/player/player.js';
export type { StreamPlayerNode } from './nodes/player/stream-player.js';
export { createShifter, type ShifterNode, type ShifterOptions } from './nodes/shifter.js';
export { openStream, type StreamWriter } from './nodes/stream/stream-writer.js';
export type { StreamHandle } from './nodes/stream/stream.js';
export { createTap, readTap, type TapNode, type TapOptions } from './nodes/stream/tap.js';
export { createVocoder, type VocoderNode, type VocoderOptions } from './nodes/vocoder.js';
