import { controlsOn } from '../../engine/controls.js';
import { USUAL_FADE } from '../../playback/fader.js';
import type { Maps } from '../../playback/maps/maps.js';
import type { PauseOptions } from '../../playback/pauses/options.js';
import { channelsOf, isBuffer, sampleRateOf, type BufferLike } from '../../runtime/audio-buffer.js';
import { checkKeys, checkNumber, describe } from '../../runtime/check.js';
import type { Loop } from '../../playback/clip/loop-seam.js';
import {
  MAX_FRAMES,
  checkChannels,
  checkSampleRate,
  readSoundOptions,
  soundKeys,
  type SoundOptions,
} from '../../engine/plan/options.js';
import { NODE_KEYS, type NodeOptions } from '../link/load.js';
import type { ClipData } from './shared-clip.js';

/** `true` loops the whole clip, `false` nothing, and an object a part. */
export type LoopOption =
  | boolean
  | {
      /** Where each pass begins, in seconds. Default 0. */
      start?: number;
      /** Where each pass ends, in seconds. Default: the clip's end. */
      end?: number;
    };

/** What both kinds of player accept. */
interface CommonPlayerOptions extends SoundOptions, NodeOptions {
  /** With false the pitch follows the speed, as a tape's does, and `semitones` adds to it. Default true. */
  preservePitch?: boolean;
  /**
   * Cuts pauses of half a second or more down to about a tenth, or as its settings say. Not with `timeMap`. Default
   * false. A pause of over 2 s keeps about 0.03 s more for each further second than in a render. A stream skips only
   * sound that it has in hand, and keeps about 0.3 s of that.
   */
  skipPauses?: boolean | PauseOptions;
  /**
   * The length of the fade at a stop, a seek or a loop's seam, 0 to 0.1 seconds. 0 gives hard edges. Default 0.005.
   *
   * Pauses, the end of a `duration` and starts in mid-clip fade too, and a command for now waits for its fade. Where a
   * loop's seam would click, its end is crossfaded into what leads up to its start. The start is never changed, so a
   * downbeat keeps its edge.
   */
  fade?: number;
}

/** The options of a player of a clip. Its `rate` is −16 to 16. */
export interface PlayerOptions extends CommonPlayerOptions, Maps {
  /**
   * What to play, with 1 to 8 channels. It is copied, once for all its players: leave it unchanged until the player is
   * made. It holds at most 2²⁹ frames. Up to 2²¹ samples are read during the call, and a longer clip in slices, so that
   * the page stays responsive.
   */
  buffer: BufferLike | readonly Float32Array[];
  /** Of `buffer` when it is arrays, 8000 to 192000. Default: the context's. */
  sampleRate?: number;
  /** The part of the clip that repeats. Default false. */
  loop?: LoopOption;
}

/** The options of a player of a stream. */
export interface StreamPlayerOptions extends CommonPlayerOptions {
  /** Plays what is written to the player's `stream`. */
  stream: true;
  /** 1 to 8. Default 2. */
  channels?: number;
  /** Of the stream, 8000 to 192000. Default: the context's. */
  sampleRate?: number;
  /**
   * How far the writer may run ahead, 0.05 to 600 seconds. Default 2. It is raised to what `rate` 16 needs, which is
   * 1.3 s at the default `latency`.
   */
  maxBuffered?: number;
  /**
   * For sound that arrives in real time: a `rate` above 1 is eased down to 1 as the stream runs low. Default false.
   *
   * The player then keeps about 0.3 s in hand. It starts 0.15 s later, unless half a second of sound or a flush has
   * come. After a gap it keeps 0.1 s more, until chunks have come in time for some seconds or the stream is cleared.
   */
  live?: boolean;
}

export const commonKeys = (): string[] => [...soundKeys(controlsOn('player')), 'fade', 'sampleRate', ...NODE_KEYS];
export const CLIP_KEYS = ['buffer', 'loop', 'timeMap', 'pitchMap'];
export const STREAM_KEYS = ['stream', 'channels', 'maxBuffered', 'live'];

/** Checks the options that both kinds share, and fills in their defaults. */
export function readCommonOptions(options: CommonPlayerOptions, usualLatency?: number) {
  const { fade = USUAL_FADE, workletUrl, signal } = options;
  return {
    ...readSoundOptions(options, 'player', usualLatency),
    fade: checkNumber('fade', fade, 0, 0.1),
    workletUrl,
    signal,
  };
}

function readArrays(given: readonly Float32Array[]): Omit<ClipData, 'sampleRate'> {
  const length = checkChannels('buffer', given);
  const arrays = [...given];
  const read: ClipData['read'] = (target, channel, start) => {
    if (arrays[channel].length !== length) throw new Error('buffer was transferred or resized before it was copied');
    target.set(arrays[channel].subarray(start, start + target.length));
  };
  return { channels: arrays.length, length, read };
}

function readBuffer(buffer: BufferLike): Omit<ClipData, 'sampleRate'> {
  const { numberOfChannels: channels, length } = buffer;
  // `getChannelData` may have to copy a whole channel at once, so it is the second choice.
  if (buffer.copyFromChannel && length !== undefined) {
    // Only the number of channels can be wrong.
    checkChannels('buffer', Array<Float32Array>(channels).fill(new Float32Array()));
    return { channels, length, read: buffer.copyFromChannel.bind(buffer) };
  }
  return readArrays(channelsOf(buffer));
}

export function readClip({ buffer, sampleRate }: PlayerOptions, contextRate: number): ClipData {
  if (!isBuffer(buffer) && !Array.isArray(buffer)) {
    throw new TypeError(
      `buffer must be an AudioBuffer or an array of Float32Arrays, unless stream is true, not ${describe(buffer)}`,
    );
  }
  const rate = isBuffer(buffer) ? sampleRateOf(buffer, sampleRate) : (sampleRate ?? contextRate);
  const clip = isBuffer(buffer) ? readBuffer(buffer) : readArrays(buffer);
  if (clip.length > MAX_FRAMES)
    throw new RangeError(`buffer must be at most ${MAX_FRAMES} frames long, not ${clip.length}; stream it instead`);
  return { ...clip, sampleRate: checkSampleRate(rate) };
}

export function readLoop(loop: LoopOption, length: number, sampleRate: number): Loop | null {
  if (typeof loop === 'boolean') return loop && length > 0 ? { start: 0, end: length } : null;
  checkKeys('loop', loop, ['start', 'end']);
  const duration = length / sampleRate;
  const { start = 0, end = duration } = loop;
  const frameAt = (name: string, seconds: number): number =>
    Math.round(sampleRate * checkPlace(name, seconds, length, sampleRate));
  const frames = { start: frameAt('loop.start', start), end: frameAt('loop.end', end) };
  if (frames.end <= frames.start)
    throw new RangeError(`loop.end must be at least a sample after loop.start, ${start}, not ${end}`);
  return frames;
}

/** Checks a place in a clip. A duration that was worked out elsewhere may be a rounding error too long. */
export function checkPlace(name: string, seconds: number, length: number, sampleRate: number): number {
  const duration = length / sampleRate;
  return checkNumber(
    name,
    seconds > duration && seconds < duration + 0.5 / sampleRate ? duration : seconds,
    0,
    duration,
  );
}
