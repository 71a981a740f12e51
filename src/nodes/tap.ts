import { checkKeys } from '../runtime/check.js';
import { SampleRing } from '../runtime/sample-ring.js';
import { checkChannelCount, checkRingSeconds } from '../engine/plan/options.js';
import { OVERRUNS, RING_FILL, type Stats } from '../runtime/status.js';
import { rawContext, type AnyContext, type NodeOf } from './context.js';
import { Link, type NodeControls } from './link.js';
import type { LoadOptions } from './load.js';
import type { InletSetup, StreamCommand } from './stream-protocol.js';
import { POLL_MS, claimHandle, createStream, type StreamHandle } from './stream.js';

export interface TapOptions extends LoadOptions {
  /** 1 to 8. The input is mixed up or down to this many. Default 2. */
  channels?: number;
  /** How far the reader may fall behind, 0.05 to 600 seconds. Beyond that new sound is left out, and counted. Default 2. */
  maxBuffered?: number;
}

interface TapControls extends Pick<NodeControls, 'dispose'> {
  /** Pass it to `readTap`, here or in a worker. */
  readonly stream: StreamHandle;
  stats(): Pick<Stats, 'ringFill' | 'overruns' | 'sharedMemory'>;
}

/** A node that passes its input on unchanged, and copies it to a reader. */
export type TapNode<Context extends AnyContext = BaseAudioContext> = NodeOf<Context> & TapControls;

/** Makes a node that carries sound out of the graph, through a ring, to the page or a worker. */
export async function createTap<Context extends AnyContext>(
  context: Context,
  options: TapOptions = {},
): Promise<TapNode<Context>> {
  checkKeys('options', options, ['channels', 'maxBuffered', 'workletUrl']);
  const { channels = 2, maxBuffered = 2 } = options;
  const frames = checkRingSeconds(
    'maxBuffered',
    maxBuffered,
    0.05,
    rawContext(context).sampleRate,
    checkChannelCount(channels),
  );
  const link = await Link.open<StreamCommand>(context, 'tap', options, {
    channelCount: channels,
    channelCountMode: 'explicit',
    outputChannelCount: [channels],
  });
  const [stream, inlet, abandon] = createStream(channels, frames, 'tap');
  link.onEnd = abandon;
  await link.first({ type: 'stream', inlet }, [inlet.port]);
  const node: TapNode = link.expose({
    stream,
    stats: () => ({
      ringFill: link.status[RING_FILL],
      overruns: link.status[OVERRUNS],
      sharedMemory: inlet.shared !== null,
    }),
  });
  return node as unknown as TapNode<Context>;
}

async function* chunksOf({ shared, port }: InletSetup): AsyncGenerator<Float32Array[], void> {
  const ring = shared && new SampleRing(shared.ring);
  const node: { gone: boolean; answer?: (chunk: Float32Array[] | null) => void } = { gone: false };
  port.onmessage = ({ data }: MessageEvent<Float32Array[] | MessagePort>) => {
    if (Array.isArray(data)) return node.answer?.(data);
    data.onmessage = () => {
      node.gone = true;
      node.answer?.(null);
    };
  };
  const ask = (): Promise<Float32Array[] | null> =>
    new Promise((resolve) => {
      node.answer = resolve;
      port.postMessage(null);
    });
  try {
    for (let last = false; !last;) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      last = node.gone;
      const chunk = ring ? ring.drain() : last ? null : await ask();
      if (chunk && chunk[0].length > 0) yield chunk;
    }
  } finally {
    port.close();
  }
}

/** Gives a tap's sound in order, as one array a channel, about every 10 ms. It ends when the node is gone. */
export function readTap(handle: StreamHandle): AsyncGenerator<Float32Array[], void> {
  return chunksOf(claimHandle(handle, true));
}
