import { checkBoolean, checkKeys, describe } from '../runtime/check.js';
import { rawContext, type AnyContext } from './link/context.js';

/** The options of `openMicrophone`. */
export interface MicrophoneOptions {
  /** From `navigator.mediaDevices.enumerateDevices()`. Default: the system's choice. */
  deviceId?: string;
  /** The browser's echo cancellation, noise suppression and gain control. They add delay and eat held notes. Default false. */
  voiceProcessing?: boolean;
}

interface LiveContext extends AnyContext {
  /** An offline context lacks this. */
  createMediaStreamSource(stream: MediaStream): object;
}

/**
 * A source node. It fires `ended` if the device is unplugged or the permission is withdrawn. It fires `mute` when the
 * system silences the device for a while, as iOS does during a call, and `unmute` when the sound is back.
 */
export type MicrophoneNode<Context extends LiveContext = AudioContext> = ReturnType<
  Context['createMediaStreamSource']
> & {
  /** The device's name. It is the user's text: show it as text. */
  readonly label: string;
  /** Disconnects the node and releases the device. */
  close(): void;
};

const ADVICE: Partial<Record<string, string>> = {
  NotAllowedError:
    "Permission to use the microphone was refused. Allow it in the browser's site settings, and try again.",
  NotFoundError: 'No microphone was found. Connect one, and try again.',
  OverconstrainedError: 'No microphone has this deviceId. It may have been unplugged.',
  NotReadableError: 'The microphone could not be started. Another program may be using it.',
  SecurityError: 'Browsers offer the microphone only to secure pages. Use https or localhost.',
};

/** Keeps the browser's name for the error, which is what programs test. */
function explain(name: string, cause?: unknown): Error {
  return Object.assign(new Error(ADVICE[name] ?? `The microphone could not be opened: ${String(cause)}`, { cause }), {
    name,
  });
}

async function requestStream({ deviceId, voiceProcessing = false }: MicrophoneOptions): Promise<MediaStream> {
  if (deviceId !== undefined && typeof deviceId !== 'string')
    throw new TypeError(`deviceId must be a string, not ${describe(deviceId)}`);
  const on = checkBoolean('voiceProcessing', voiceProcessing);
  const devices = navigator.mediaDevices as MediaDevices | undefined;
  if (!devices) throw explain('SecurityError');
  const audio = { echoCancellation: on, noiseSuppression: on, autoGainControl: on, latency: { ideal: 0 } };
  try {
    return await devices.getUserMedia({ audio: deviceId ? { ...audio, deviceId: { exact: deviceId } } : audio });
  } catch (cause) {
    throw explain((cause as Error).name, cause);
  }
}

function checkOpen(context: AudioContext): void {
  if (context.state === 'closed') throw new Error('context is closed');
}

/** Asks for the microphone, and returns it as a node of the context, which it also resumes. */
export async function openMicrophone<Context extends LiveContext>(
  context: Context,
  options: MicrophoneOptions = {},
): Promise<MicrophoneNode<Context>> {
  checkKeys('options', options, ['deviceId', 'voiceProcessing']);
  const raw = rawContext(context) as AudioContext;
  if (typeof raw.createMediaStreamSource !== 'function')
    throw new TypeError('context must be a live one, not an offline one');
  checkOpen(raw);
  const stream = await requestStream(options);
  const [track] = stream.getAudioTracks();
  let node: MediaStreamAudioSourceNode;
  try {
    // It may have closed while the user was being asked, and then nothing would ever release the device.
    checkOpen(raw);
    node = raw.createMediaStreamSource(stream);
  } catch (error) {
    track.stop();
    throw error;
  }
  // A page that is capturing may play without a gesture. Not awaited: a browser that disagrees would never answer.
  raw.resume().catch(() => undefined);

  const close = (): void => {
    raw.removeEventListener('statechange', closeWithContext);
    node.disconnect();
    track.stop();
  };
  const closeWithContext = (): void => {
    if (raw.state === 'closed') close();
  };
  raw.addEventListener('statechange', closeWithContext);
  for (const type of ['ended', 'mute', 'unmute']) {
    track.addEventListener(type, () => node.dispatchEvent(new Event(type)));
  }
  return Object.assign(node, { label: track.label, close }) as unknown as MicrophoneNode<Context>;
}
