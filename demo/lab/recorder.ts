import { openMicrophone } from 'rephase';
import { decodeFile } from '../media/client.js';
import { createContext } from '../shared/audio.js';
import type { Clip } from '../shared/clip.js';
import { MAX_SECONDS } from './settings.js';

/** A little under the limit, since a recorder stops late. */
const LONGEST_MS = 1000 * MAX_SECONDS - 200;
/** Enough that the codec leaves no holes in a spectrogram. */
const BITS_A_SECOND = 256_000;

function capture(stream: MediaStream, stop: AbortSignal): Promise<Blob[]> {
  const recorder = new MediaRecorder(stream, { audioBitsPerSecond: BITS_A_SECOND });
  const parts: Blob[] = [];
  recorder.addEventListener('dataavailable', ({ data }) => parts.push(data));
  stop.addEventListener('abort', () => recorder.stop());
  recorder.start();
  // It also stops by itself, if the microphone is unplugged.
  return new Promise((resolve) => recorder.addEventListener('stop', () => resolve(parts)));
}

/** Records until `stop` is aborted or the time is up, and releases the microphone. */
export async function record(stop: AbortSignal, onStart: () => void): Promise<Clip> {
  const context = createContext('play-and-record');
  try {
    const { mediaStream } = await openMicrophone(context);
    stop.throwIfAborted();
    onStart();
    const limit = AbortSignal.timeout(LONGEST_MS);
    const parts = await capture(mediaStream, AbortSignal.any([stop, limit]));
    const warning = limit.aborted ? `The recording stopped at the limit of ${MAX_SECONDS} s.` : undefined;
    const clip = await decodeFile(new File(parts, 'Recording'), MAX_SECONDS).catch((cause: unknown) => {
      throw new Error('Nothing was recorded. Try again, for a little longer.', { cause });
    });
    return { ...clip, warning };
  } finally {
    void context.close();
  }
}
