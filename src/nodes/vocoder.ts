import { abortable, dispose } from '../runtime/abort.js';
import { checkKeys, checkNumber } from '../runtime/check.js';
import { REACH } from '../generated/boundary.js';
import { checkSampleRate } from '../engine/plan/options.js';
import type { Stats } from '../runtime/status.js';
import { vocoderWorklet } from '../generated/worklet.js';
import { binsOf } from '../lws/framing.js';
import { MEL_KEYS, checkMel, type MelBandOptions } from '../lws/mel.js';
import { loadVocoderModule } from '../lws/vocoder/load.js';
import {
  checkVocoderOptions,
  vocoderLatencyFrames,
  type CoreOptions,
  type VocoderSettings,
} from '../lws/vocoder/settings.js';
import { rawContext, type AnyContext, type NodeOf } from './link/context.js';
import { Link, type NodeControls } from './link/link.js';
import { NODE_KEYS, type NodeOptions } from './link/load.js';
import type { Setup, VocoderSetup } from './link/protocol.js';
import type { StreamCommand } from './stream/stream-protocol.js';
import { createStream, playsInRealTime, type StreamHandle } from './stream/stream.js';

/** The options of `createVocoder`. */
export interface VocoderOptions extends CoreOptions, NodeOptions {
  /** Makes each frame hold these mel bands, in place of STFT magnitudes. */
  mel?: MelBandOptions;
  /** Of the sound that the frames describe, 8000 to 192000 Hz. Default: the context's. */
  sampleRate?: number;
  /** How far the writer may run ahead, 0.05 to 60 seconds. Default 2. */
  maxBuffered?: number;
}

interface VocoderControls extends Pick<NodeControls, 'dispose'> {
  /** Pass it to `openStream`, here or in a worker, and write an array for each frame: size / 2 + 1 magnitudes, or the mel bands. */
  readonly stream: StreamHandle;
  /**
   * The seconds from a frame's turn to its centre being heard: (`lookAhead` · `hop` + `size` / 2 + 12) / `sampleRate`.
   */
  readonly latency: number;
  /** `ringFill` counts magnitude frames. */
  stats(): Pick<Stats, 'ringFill' | 'underruns' | 'sharedMemory'>;
}

/**
 * A mono node that plays magnitude frames as soon as they come. It fires `ended` after the last. When the frames run
 * out the sound rings out, an underrun is counted, and the next frame carries on.
 *
 * @interface
 */
export type VocoderNode<Context extends AnyContext = BaseAudioContext> = NodeOf<Context> & VocoderControls;

/** 256 MB, which only a very short hop can reach. */
const MAX_RING_VALUES = 2 ** 26;

async function openVocoder(
  context: AnyContext,
  options: VocoderOptions,
  settings: VocoderSettings,
): Promise<VocoderNode> {
  const outputRate = rawContext(context).sampleRate;
  const { sampleRate = outputRate, maxBuffered = 2, mel } = options;
  const framesPerSecond = checkSampleRate(sampleRate) / settings.hop;
  if (mel !== undefined) {
    checkKeys('mel', mel, MEL_KEYS);
    settings.mel = checkMel(mel, settings, sampleRate);
  }
  const bins = settings.mel?.bands ?? binsOf(settings);
  const seconds = checkNumber(
    'maxBuffered',
    maxBuffered,
    0.05,
    Math.min(60, Math.floor(MAX_RING_VALUES / bins / framesPerSecond)),
  );
  const plan = {
    module: await loadVocoderModule(),
    settings,
    step: sampleRate / outputRate,
  };
  const link = await Link.open<StreamCommand>(context, vocoderWorklet, options, {
    numberOfInputs: 0,
    outputChannelCount: [1],
    processorOptions: { plan } satisfies Omit<VocoderSetup, keyof Setup>,
  });
  // Two frames at least, so that one can be written while the other waits.
  const [stream, inlet, abandon] = createStream(1, bins * Math.max(2, Math.round(seconds * framesPerSecond)), bins, {
    signed: Boolean(settings.mel?.slope),
    realTime: playsInRealTime(context),
  });
  link.onEnd.push(abandon);
  await link.first({ type: 'stream', inlet }, [inlet.port]);
  return link.expose({
    stream,
    latency: (vocoderLatencyFrames(settings) + REACH) / sampleRate,
    stats: () => ({
      ringFill: link.status.ringFill,
      underruns: link.status.underruns,
      sharedMemory: inlet.shared !== null,
    }),
  });
}

/** Makes a node that turns a stream of STFT magnitudes or mel bands into sound, finding their phases as it goes. */
export async function createVocoder<Context extends AnyContext>(
  context: Context,
  options: VocoderOptions = {},
): Promise<VocoderNode<Context>> {
  const settings = checkVocoderOptions(options, ['mel', 'sampleRate', 'maxBuffered', ...NODE_KEYS]);
  const node = await abortable(options, () => openVocoder(context, options, settings), dispose);
  return node as unknown as VocoderNode<Context>;
}
