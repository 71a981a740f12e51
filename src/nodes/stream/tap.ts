import { abortable, dispose } from '../../runtime/abort.js';
import { checkKeys } from '../../runtime/check.js';
import { SampleRing } from '../../runtime/sample-ring.js';
import { samplesOf } from '../../runtime/samples.js';
import { checkChannelCount, checkRingSeconds } from '../../engine/plan/options.js';
import type { Stats } from '../../runtime/status.js';
import { tapWorklet } from '../../generated/worklet.js';
import { lengthOf, nativeContext, type AnyContext, type NodeOf } from '../link/context.js';
import { Link, type NodeControls } from '../link/link.js';
import { NODE_KEYS, type NodeOptions } from '../link/load.js';
import type { InletSetup, StreamCommand } from './stream-protocol.js';
import { POLL_MS, claimHandle, createStream, type StreamHandle } from './stream.js';
import type { TapParcel } from './tap-protocol.js';

/** The news that the node is gone can overtake the last parcel, which a processor that was cut off never sends. */
const LAST_PARCEL_POLLS = 50;
/** 256 MB: the most that is set aside for an offline render without being asked for. */
const MOST_DEFAULT_SAMPLES = 2 ** 26;

/** The options of `createTap`. */
export interface TapOptions extends NodeOptions {
  /** 1 to 8. The input is mixed up or down to this many. Default 2. */
  channels?: number;
  /**
   * How far the reader may fall behind, 0.05 to 600 seconds. Beyond that new sound is left out, and counted as an
   * overrun. Default 2, or on an offline context the whole render, up to 256 MB.
   */
  maxBuffered?: number;
}

interface TapControls extends Pick<NodeControls, 'dispose'> {
  /** Pass it to `readTap`, here or in a worker. */
  readonly stream: StreamHandle;
  /** The frames that wait for the reader, the times that there was no room, and whether memory is shared. */
  stats(): Pick<Stats, 'ringFill' | 'overruns' | 'sharedMemory'>;
}

/**
 * A node that passes its input on unchanged, and copies it to a reader.
 *
 * @interface
 */
export type TapNode<Context extends AnyContext = BaseAudioContext> = NodeOf<Context> & TapControls;

function ringFrames(context: AnyContext, channels: number, maxBuffered: number | undefined): number {
  const { sampleRate, renderQuantumSize = 128 } = nativeContext(context) as BaseAudioContext & {
    renderQuantumSize?: number;
  };
  const asked = checkRingSeconds(
    'maxBuffered',
    maxBuffered === undefined ? 2 : maxBuffered,
    0.05,
    sampleRate,
    channels,
  );
  const length = lengthOf(context);
  // An offline render does not wait for the reader.
  if (maxBuffered === undefined && length < Infinity)
    return Math.min(length, Math.floor(MOST_DEFAULT_SAMPLES / channels));
  // A block is written whole, and the next may come before the reader has looked.
  return Math.max(asked, 2 * renderQuantumSize);
}

async function openTap(context: AnyContext, options: TapOptions): Promise<TapNode> {
  const { channels = 2, maxBuffered } = options;
  const frames = ringFrames(context, checkChannelCount(channels), maxBuffered);
  const link = await Link.open<StreamCommand>(context, tapWorklet, options, {
    channelCount: channels,
    channelCountMode: 'explicit',
    outputChannelCount: [channels],
  });
  const [stream, inlet, abandon] = createStream(channels, frames, 'tap');
  link.onEnd.push(abandon);
  await link.first({ type: 'stream', inlet }, [inlet.port]);
  return link.expose({
    stream,
    stats: () => ({
      ringFill: link.status.ringFill,
      overruns: link.status.overruns,
      sharedMemory: inlet.shared !== null,
    }),
  });
}

/** Makes a node that carries sound out of the graph, through a ring, to the page or a worker. */
export async function createTap<Context extends AnyContext>(
  context: Context,
  options: TapOptions = {},
): Promise<TapNode<Context>> {
  checkKeys('options', options, ['channels', 'maxBuffered', ...NODE_KEYS]);
  const node = await abortable(options, () => openTap(context, options), dispose);
  return node as unknown as TapNode<Context>;
}

/** Takes all that is in the ring. */
function drain(ring: SampleRing): Float32Array<ArrayBuffer>[] {
  const count = ring.readable;
  const all = samplesOf(new Float32Array(ring.channels * count));
  ring.read(all, 0, count, count);
  return Array.from({ length: ring.channels }, (_, c) => all.floats.slice(c * count, (c + 1) * count));
}

function join(parcels: TapParcel[], channelCount: number): Float32Array<ArrayBuffer>[] {
  const length = parcels.reduce((total, { frames }) => total + frames, 0);
  return Array.from({ length: channelCount }, (_, c) => {
    const samples = new Float32Array(length);
    let at = 0;
    for (const { channels, frames } of parcels) {
      samples.set(channels[c].subarray(0, frames), at);
      at += frames;
    }
    return samples;
  });
}

async function* chunksOf(
  { channels, shared, port }: InletSetup,
  reader: { left: boolean },
): AsyncGenerator<Float32Array<ArrayBuffer>[], void> {
  const ring = shared && new SampleRing(shared.ring);
  const parcels: TapParcel[] = [];
  const heard = { nodeGone: false, lastParcel: false };
  port.onmessage = ({ data }: MessageEvent<TapParcel | MessagePort>) => {
    if ('frames' in data) {
      parcels.push(data);
      heard.lastParcel = data.last;
    } else data.onmessage = () => (heard.nodeGone = true);
  };
  try {
    for (let last = false, idlePolls = 0; !last;) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      if (reader.left) return;
      idlePolls = heard.nodeGone && parcels.length === 0 ? idlePolls + 1 : 0;
      last = ring ? heard.nodeGone : heard.lastParcel || idlePolls > LAST_PARCEL_POLLS;
      const chunk = ring ? drain(ring) : join(parcels.splice(0), channels);
      if (chunk[0].length === 0) continue;
      if (!ring) port.postMessage(chunk[0].length);
      yield chunk;
    }
  } finally {
    port.close();
  }
}

/** Gives a tap's sound in order, as one array a channel, about every 10 ms. It ends when the node is gone. */
export function readTap(handle: StreamHandle): AsyncGenerator<Float32Array<ArrayBuffer>[], void> {
  const reader = { left: false };
  const chunks = chunksOf(claimHandle(handle, true), reader);
  // A generator is left only after the `next` that is under way, and a suspended context would keep that waiting.
  const [finish, fail] = [chunks.return.bind(chunks), chunks.throw.bind(chunks)];
  chunks.return = (value) => ((reader.left = true), finish(value));
  chunks.throw = (error) => ((reader.left = true), fail(error));
  return chunks;
}
