import { Player, ToneAudioBuffer } from 'tone';
import type { Source as ToneSource } from 'tone/build/esm/source/Source.js';
import { describe } from '../runtime/check.js';

/** The base of Tone's sources, with `volume`, `mute`, `state` and `sync`. Tone does not export it by name. */
export const Source = Object.getPrototypeOf(Player) as typeof ToneSource;

/** An address, or a buffer, which may still be loading. */
export type Sound = string | AudioBuffer | ToneAudioBuffer;

export function checkSound(sound: unknown): Sound {
  const isBuffer = typeof sound === 'object' && sound !== null && 'getChannelData' in sound;
  if (isBuffer || typeof sound === 'string') return sound as Sound;
  throw new TypeError(`url must be a string, an AudioBuffer or a ToneAudioBuffer, not ${describe(sound)}`);
}

/** Returns a buffer at once, and a promise that it is filled. */
export function openSound(sound: Sound): [ToneAudioBuffer, Promise<unknown>] {
  if (typeof sound === 'string') {
    const buffer = new ToneAudioBuffer();
    return [buffer, buffer.load(sound)];
  }
  const buffer = sound instanceof ToneAudioBuffer ? sound : new ToneAudioBuffer(sound);
  // A buffer's one `onload` belongs to its owner, so wait for the downloads that are under way.
  const filled = Promise.allSettled(buffer.loaded ? [] : ToneAudioBuffer.downloads).then(() => {
    if (!buffer.loaded) throw new Error('url is a ToneAudioBuffer that is empty, or that failed to load');
  });
  return [buffer, filled];
}
