import { liveKeys } from '../../engine/plan/options.js';
import { checkSignal } from '../../runtime/abort.js';
import { checkKeys, describe } from '../../runtime/check.js';
import { NODE_KEYS } from '../link/load.js';
import { createShifter, type ShifterNode, type ShifterOptions } from '../shifter.js';
import { checkLive, close, keepAwake, wake, type LiveContext } from './live-context.js';

/** The options of `shiftTrack`: the shifter's, but for those of a backlog. */
export interface ShiftTrackOptions<Context extends LiveContext = AudioContext> extends Omit<
  ShifterOptions,
  'rate' | 'maxBacklog' | 'skipPauses'
> {
  /** The context to work in. It is resumed, and never closed. Default: a new one, which `dispose` closes. */
  context?: Context;
  /** Of the output, 1 to 8. Default: as many as the track has, or 2 if the browser does not say. */
  channels?: number;
}

/** A track whose pitch is changed. */
export interface ShiftedTrack<Context extends LiveContext = AudioContext> {
  /**
   * The output. It is muted while the input is. It ends, and fires `ended`, when the input ends, the context closes or
   * the processor fails. Stopping it is the same as `dispose`.
   */
  readonly track: MediaStreamTrack;
  /** The node at work, for changing the sound. It has no backlog, so its `rate` stays 1. */
  readonly shifter: ShifterNode<Context>;
  /**
   * Changes the input and keeps the output. With null the output is silent and waits, so that the old input can be
   * stopped before a new one is open.
   */
  setInput(track: MediaStreamTrack | null): void;
  /** Stops the output, and frees the shifter and any context that was made for it. The input is yours to stop. */
  dispose(): void;
}

const BACKLOG_KEYS = ['rate', 'maxBacklog', 'skipPauses'];
/** A track that is stopped fires no event, so it has to be looked at. */
const WATCH_MS = 100;

function checkTrack(track: MediaStreamTrack): void {
  const kind = (track as Partial<MediaStreamTrack> | null | undefined)?.kind;
  if (kind !== 'audio') {
    const given = kind === 'video' ? 'a video track' : describe(track);
    throw new TypeError(`track must be an audio MediaStreamTrack, such as stream.getAudioTracks()[0], not ${given}`);
  }
  if (track.readyState === 'ended') throw new Error('track has ended');
}

/** In Firefox, a listener on a track misses the events that a script fires, unless a fourth argument asks for them. */
function listen(track: MediaStreamTrack, type: string, listener: unknown, options?: unknown): void {
  Reflect.apply(EventTarget.prototype.addEventListener.bind(track), null, [type, listener, options, true]);
}

/** Connects a track to a node, until the signal aborts. */
function feed(context: AudioContext, track: MediaStreamTrack, node: AudioNode, until: AbortSignal): void {
  const stream = new MediaStream([track]);
  const source = context.createMediaStreamSource(stream);
  source.connect(node);
  // In Chromium, a track from a peer is silent in Web Audio unless an element has it too.
  const element = new Audio();
  element.muted = true;
  element.srcObject = stream;
  until.addEventListener('abort', () => {
    source.disconnect();
    element.srcObject = null;
  });
}

/** The app's context, or else a new one, and what to call when it is no longer needed. */
function borrow(given?: LiveContext): [AudioContext, () => Promise<void>] {
  if (given !== undefined) {
    const context = checkLive(given);
    wake(context);
    return [context, () => Promise.resolve()];
  }
  const context = new AudioContext();
  const letSleep = keepAwake(context);
  function release(): Promise<void> {
    letSleep();
    return close(context);
  }
  return [context, release];
}

/** Makes the output track, which has no input yet. */
function connect(context: AudioContext, shifter: ShifterNode, channels: number, release: () => void): ShiftedTrack {
  const destination = Object.assign(context.createMediaStreamDestination(), { channelCount: channels });
  shifter.connect(destination);
  const [track] = destination.stream.getAudioTracks();
  let input: { track: MediaStreamTrack; plug: AbortController } | null = null;
  let [muted, disposed] = [false, false];
  Object.defineProperties(track, {
    muted: { get: () => muted },
    addEventListener: { value: listen.bind(null, track) },
  });

  function followMute(): void {
    if (muted === (input?.track.muted ?? true)) return;
    muted = !muted;
    track.dispatchEvent(new Event(muted ? 'mute' : 'unmute'));
  }

  function plugIn(next: MediaStreamTrack): NonNullable<typeof input> {
    const plug = new AbortController();
    const { signal } = plug;
    feed(context, next, shifter, signal);
    for (const type of ['mute', 'unmute']) listen(next, type, followMute, { signal });
    // A task later, so that the app's own listener can change the input first.
    listen(next, 'ended', () => setTimeout(() => signal.aborted || end()), { signal });
    return { track: next, plug };
  }

  function setInput(next: MediaStreamTrack | null): void {
    if (disposed)
      throw new Error('The shifted track has ended. To keep it while there is no input, call setInput(null).');
    if (next !== null) checkTrack(next);
    if (next === track) throw new TypeError('track must be an input, not the shifted track itself');
    const old = input;
    input = next && plugIn(next);
    old?.plug.abort();
    followMute();
  }

  function dispose(): void {
    if (disposed) return;
    disposed = true;
    clearInterval(watch);
    input?.plug.abort();
    track.stop();
    shifter.dispose();
    release();
  }

  function end(): void {
    if (disposed) return;
    dispose();
    track.dispatchEvent(new Event('ended'));
  }

  const watch = setInterval(() => {
    if (context.state === 'closed' || input?.track.readyState === 'ended') end();
    else if (track.readyState === 'ended') dispose();
  }, WATCH_MS);
  shifter.addEventListener('processorerror', end);
  return { track, shifter, setInput, dispose };
}

/** Changes the pitch of a track, for a call or a MediaRecorder. The output is `shifter.latency` behind the input. */
export async function shiftTrack<Context extends LiveContext = AudioContext>(
  track: MediaStreamTrack,
  options: ShiftTrackOptions<Context> = {},
): Promise<ShiftedTrack<Context>> {
  checkKeys('options', options, [...liveKeys().filter((key) => !BACKLOG_KEYS.includes(key)), ...NODE_KEYS, 'context']);
  checkSignal(options.signal);
  checkTrack(track);
  const { context: given, channels = Math.min(8, track.getSettings().channelCount || 2), ...sound } = options;
  const [context, release] = borrow(given);
  let made: { dispose(): void } | undefined;
  try {
    const shifter = await createShifter((given ?? context) as AudioContext, { ...sound, channels, maxBacklog: 0 });
    made = shifter;
    const shifted = connect(context, shifter, channels, () => void release());
    made = shifted;
    shifted.setInput(track);
    return shifted as unknown as ShiftedTrack<Context>;
  } catch (error) {
    const released = release();
    made?.dispose();
    await released;
    throw error;
  }
}
