import { abortable, type AbortOptions } from '../../runtime/abort.js';
import { checkBoolean, checkKeys, checkObject, describe } from '../../runtime/check.js';
import { checkOpen } from '../link/load.js';
import { checkLive, wake, type LiveContext } from './live-context.js';

/** The options of `openMicrophone`. */
export interface MicrophoneOptions extends AbortOptions {
  /** From `navigator.mediaDevices.enumerateDevices()`. Default: the system's choice. */
  deviceId?: string;
  /** The browser's echo cancellation, noise suppression and gain control. They add delay and eat held notes. Default false. */
  voiceProcessing?: boolean;
  /**
   * Audio constraints for `getUserMedia`, such as `{ echoCancellation: true }`. Each overrides what `voiceProcessing` would
   * ask for. Default: none.
   */
  constraints?: MediaTrackConstraints;
}

/**
 * A source node. It fires `ended` if the device is unplugged or the permission is withdrawn. It fires `mute` when the
 * system silences the device for a while, as iOS does during a call, and `unmute` when the sound is back.
 *
 * @interface
 */
export type MicrophoneNode<Context extends LiveContext = AudioContext> = ReturnType<
  Context['createMediaStreamSource']
> & {
  /** The device's name. It is the user's text: show it as text. */
  readonly label: string;
  /**
   * Changes to another device, or with no argument to the system's choice, also after `ended`. The node keeps its
   * connections and its options, and its `mediaStream` gets the new track. If this rejects, the old device goes on.
   */
  setDevice(deviceId?: string): Promise<void>;
  /** Disconnects the node and releases the device. Closing the context releases it too. */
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
function explain(cause: Error & { constraint?: string }): Error {
  const { name, constraint } = cause;
  const advice =
    constraint && constraint !== 'deviceId' ? `No microphone meets constraints.${constraint}.` : ADVICE[name];
  return Object.assign(new Error(advice ?? `The microphone could not be opened: ${String(cause)}`, { cause }), {
    name,
  });
}

function exactly(deviceId: string | undefined): MediaTrackConstraints {
  if (deviceId !== undefined && typeof deviceId !== 'string')
    throw new TypeError(`deviceId must be a string, not ${describe(deviceId)}`);
  return deviceId ? { deviceId: { exact: deviceId } } : {};
}

function readConstraints({ voiceProcessing = false, constraints = {} }: MicrophoneOptions): MediaTrackConstraints {
  const on = checkBoolean('voiceProcessing', voiceProcessing);
  const given = Object.entries(checkObject('constraints', constraints)).filter(([, value]) => value !== undefined);
  // The browser ignores what it does not know.
  if ('audio' in constraints) throw new TypeError('constraints must be those of the track, not { audio: … }');
  const usual = { echoCancellation: on, noiseSuppression: on, autoGainControl: on, latency: { ideal: 0 } };
  return { ...usual, ...Object.fromEntries(given) };
}

/** Asks for a device, and returns it as a node that is not connected. */
async function capture(context: AudioContext, audio: MediaTrackConstraints): Promise<MediaStreamAudioSourceNode> {
  const devices = navigator.mediaDevices as MediaDevices | undefined;
  if (!devices) throw explain(new DOMException('', 'SecurityError'));
  const stream = await devices.getUserMedia({ audio }).catch((cause: unknown) => {
    throw explain(cause as Error);
  });
  try {
    // It may have closed while the user was being asked, and then nothing would ever release the device.
    checkOpen(context);
    return context.createMediaStreamSource(stream);
  } catch (error) {
    stream.getAudioTracks()[0].stop();
    throw error;
  }
}

const trackOf = (source: MediaStreamAudioSourceNode): MediaStreamTrack => source.mediaStream.getAudioTracks()[0];

/** A source node is tied to its first track. So the app's connections go to a gain behind it, which any device can feed. */
function toMicrophone(
  context: AudioContext,
  node: MediaStreamAudioSourceNode,
  constraints: MediaTrackConstraints,
): MicrophoneNode {
  const output = context.createGain();
  let [asked, chosen, closed] = [0, 0, false];

  function plugIn(source: MediaStreamAudioSourceNode) {
    const track = trackOf(source);
    const disconnect = source.disconnect.bind(source);
    source.connect(output);
    for (const type of ['ended', 'mute', 'unmute']) {
      track.addEventListener(type, () => track === device.track && node.dispatchEvent(new Event(type)));
    }
    function unplug(): void {
      disconnect();
      track.stop();
    }
    return { track, unplug };
  }
  let device = plugIn(node);

  async function setDevice(deviceId?: string): Promise<void> {
    const audio = { ...constraints, deviceId: undefined, groupId: undefined, ...exactly(deviceId) };
    if (closed) throw new Error('The microphone is closed');
    const turn = ++asked;
    const source = await capture(context, audio);
    // The browser may answer out of order, or after `close`.
    if (turn < chosen) {
      trackOf(source).stop();
      return;
    }
    chosen = turn;
    const { track: old, unplug } = device;
    device = plugIn(source);
    device.track.enabled = old.enabled;
    unplug();
    node.mediaStream.addTrack(device.track);
    node.mediaStream.removeTrack(old);
    if (old.muted !== device.track.muted) node.dispatchEvent(new Event(old.muted ? 'unmute' : 'mute'));
  }

  function close(): void {
    [closed, chosen] = [true, Infinity];
    context.removeEventListener('statechange', closeWithContext);
    output.disconnect();
    device.unplug();
  }
  function closeWithContext(): void {
    if (context.state === 'closed') close();
  }
  context.addEventListener('statechange', closeWithContext);

  Object.defineProperty(node, 'label', { get: () => device.track.label, enumerable: true });
  const ends = { connect: output.connect.bind(output), disconnect: output.disconnect.bind(output) };
  return Object.assign(node, ends, { setDevice, close }) as unknown as MicrophoneNode;
}

/**
 * Asks for the microphone, and returns it as a node of the context, which it also resumes. If it rejects, the error's
 * `message` says what the user can do, and its `name` is the browser's:
 *
 * - `NotAllowedError`: permission was refused.
 * - `NotFoundError`: there is no microphone.
 * - `OverconstrainedError`: no microphone has this `deviceId`, or meets `constraints`.
 * - `NotReadableError`: another program may hold the device.
 * - `SecurityError`: the page is not on https or localhost.
 */
export async function openMicrophone<Context extends LiveContext>(
  context: Context,
  options: MicrophoneOptions = {},
): Promise<MicrophoneNode<Context>> {
  checkKeys('options', options, ['deviceId', 'voiceProcessing', 'constraints', 'signal']);
  const raw = checkLive(context);
  const constraints = readConstraints(options);
  const audio = { ...constraints, ...exactly(options.deviceId) };
  const source = await abortable(
    options,
    () => capture(raw, audio),
    (late) => trackOf(late).stop(),
  );
  // A page that is capturing may play without a gesture.
  wake(raw);
  return toMicrophone(raw, source, constraints) as unknown as MicrophoneNode<Context>;
}
