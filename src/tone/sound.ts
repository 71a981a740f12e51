import { ToneAudioBuffer } from 'tone';
import { isBuffer } from '../runtime/audio-buffer.js';
import { describe } from '../runtime/check.js';

/** An address, or a buffer, which may still be loading. */
export type Sound = string | AudioBuffer | ToneAudioBuffer;

export function checkSound(sound: unknown): Sound {
  if (isBuffer(sound) || typeof sound === 'string') return sound as Sound;
  throw new TypeError(`url must be a string, an AudioBuffer or a ToneAudioBuffer, not ${describe(sound)}`);
}

/** The sound's buffer, or a promise of it if it has yet to load. */
export function openSound(sound: Sound): AudioBuffer | ToneAudioBuffer | Promise<AudioBuffer | ToneAudioBuffer> {
  if (typeof sound === 'string') return ToneAudioBuffer.load(sound);
  if (!(sound instanceof ToneAudioBuffer) || sound.loaded) return sound;
  // A buffer's one `onload` belongs to its owner, so wait for the downloads that are under way.
  return Promise.allSettled(ToneAudioBuffer.downloads).then(() => {
    if (!sound.loaded) throw new Error('url is a ToneAudioBuffer that is empty, or that failed to load');
    return sound;
  });
}

/** A buffer that tells its player when it has other samples, since the player's nodes play a copy. */
export class WatchedBuffer extends ToneAudioBuffer {
  onchange?: () => void;

  override set(buffer: AudioBuffer | ToneAudioBuffer): this {
    super.set(buffer);
    this.onchange?.();
    return this;
  }

  override fromArray(array: Float32Array | Float32Array[]): this {
    super.fromArray(array);
    this.onchange?.();
    return this;
  }

  override get reverse(): boolean {
    return super.reverse;
  }

  override set reverse(value: boolean) {
    if (value === super.reverse) return;
    super.reverse = value;
    this.onchange?.();
  }
}
