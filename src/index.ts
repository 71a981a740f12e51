export { createEngine, type Engine, type EngineOptions } from './engine/engine.js';
export type { ConsistencyOptions } from './engine/options.js';
export { render, type RenderOptions } from './engine/render.js';
export type { Stats } from './engine/status.js';
export { openMicrophone, type MicrophoneNode, type MicrophoneOptions } from './nodes/microphone.js';
export type { PlayerOptions, StreamPlayerOptions } from './nodes/player-options.js';
export { createPlayer, type PlayerNode, type StreamPlayerNode } from './nodes/player.js';
export { createShifter, type ShifterNode, type ShifterOptions } from './nodes/shifter.js';
export { openStream, type StreamHandle, type StreamWriter } from './nodes/stream.js';
