import { decodeFile } from '../media/client.js';
import { createContext } from '../shared/audio.js';
import type { Clip } from '../shared/clip.js';
import { MICROPHONE_LOST, RECORDED_MUTED, openChosenMicrophone, type Microphone } from '../shared/microphone.js';
import { MAX_SECONDS } from './settings.js';

/** A little under the limit, since a recorder stops late. */
const LONGEST_MS = 1000 * MAX_SECONDS - 200;
/** Enough that the codec leaves no holes in a spectrogram. */
const BITS_A_SECOND = 256_000;

/** Records until `stop` is aborted, the time is up or the microphone is lost. */
async function capture(microphone: Microphone, stop: AbortSignal): Promise<{ parts: Blob[]; warning?: string }> {
  const { node } = microphone;
  const recorder = new MediaRecorder(node.mediaStream, { audioBitsPerSecond: BITS_A_SECOND });
  const [parts, limit] = [[] as Blob[], AbortSignal.timeout(LONGEST_MS)];
  let { muted } = microphone;
  recorder.addEventListener('dataavailable', ({ data }) => parts.push(data));
  node.addEventListener('mute', () => (muted = true));
  node.addEventListener('ended', () => recorder.stop());
  for (const signal of [stop, limit]) signal.addEventListener('abort', () => recorder.stop());
  recorder.start();
  await new Promise((resolve) => recorder.addEventListener('stop', resolve));
  if (microphone.lost) return { parts, warning: `${MICROPHONE_LOST.text} The recording is kept up to there.` };
  if (muted) return { parts, warning: RECORDED_MUTED.text };
  return { parts, warning: limit.aborted ? `The recording stopped at the limit of ${MAX_SECONDS} s.` : undefined };
}

/** Releases the microphone when it is done. Undefined if it was stopped before it began. */
export async function record(stop: AbortSignal, onStart: (microphone: Microphone) => void): Promise<Clip | undefined> {
  const context = createContext('play-and-record');
  try {
    // The browser's question may never be answered.
    const stopped = new Promise<undefined>((resolve) => stop.addEventListener('abort', () => resolve(undefined)));
    const microphone = await Promise.race([openChosenMicrophone(context), stopped]);
    if (!microphone) return undefined;
    onStart(microphone);
    const { parts, warning } = await capture(microphone, stop);
    const clip = await decodeFile(new File(parts, 'Recording'), MAX_SECONDS).catch((cause: unknown) => {
      throw new Error(
        `Nothing was recorded. ${microphone.lost ? MICROPHONE_LOST.text : 'Try again, for a little longer.'}`,
        { cause },
      );
    });
    return { ...clip, warning };
  } finally {
    void context.close();
  }
}
