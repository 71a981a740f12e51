// Decodes packets with WebCodecs, and goes on past bad ones. Mediabunny's own sink gives up at the first.
import { AudioSample } from 'mediabunny';

/** How many packets a decoder is given ahead. */
const QUEUE = 32;
const OPUS_RATE = 48000;

export interface Packet {
  /** In seconds. */
  timestamp: number;
  data: Uint8Array;
  /** Whether packets are missing before it. A decoder would close the gap, and all that follows would be early. */
  afterGap?: boolean;
}

/** The seconds that an Opus decoder drops at its start, which its timestamps do not count. */
function preSkipOf({ codec, description }: AudioDecoderConfig): number {
  if (codec !== 'opus' || !description) return 0;
  const head = description as Uint8Array;
  return (head[10] + 256 * head[11]) / OPUS_RATE;
}

/** One decoder, which an error ends for good. */
class Attempt {
  failed = false;
  /** With their true times. The taker closes them. */
  readonly samples: AudioSample[] = [];
  /** The first packet's time. Some decoders mishandle a stream that does not start at 0. */
  origin?: number;
  /** The packets whose sound has not come out. After a failure, the first is the one that caused it. */
  readonly waiting: Packet[] = [];
  private readonly decoder: AudioDecoder;
  /** What to add to the decoder's times. */
  private offset?: number;
  private wake?: () => void;

  constructor(private readonly config: AudioDecoderConfig) {
    const error = (): void => {
      this.failed = true;
      this.wake?.();
    };
    this.decoder = new AudioDecoder({ output: (data) => this.receive(data), error });
    this.decoder.addEventListener('dequeue', () => this.wake?.());
    this.decoder.configure(config);
  }

  async decode(packet: Packet): Promise<void> {
    const { decoder } = this;
    this.waiting.push(packet);
    const timestamp = Math.round(1e6 * (packet.timestamp - (this.origin ??= packet.timestamp)));
    if (decoder.state === 'closed') this.failed = true;
    else decoder.decode(new EncodedAudioChunk({ type: 'key', timestamp, data: packet.data }));
    while (!this.failed && decoder.decodeQueueSize > QUEUE) await new Promise<void>((resolve) => (this.wake = resolve));
  }

  async flush(): Promise<void> {
    await this.decoder.flush().catch(() => (this.failed = true));
  }

  close(): void {
    if (this.decoder.state !== 'closed') this.decoder.close();
    for (const sample of this.samples) sample.close();
  }

  private receive(data: AudioData): void {
    if (data.numberOfFrames === 0) return data.close();
    const [sample, { waiting, config }] = [new AudioSample(data), this];
    // The first packet of Vorbis gives no sound.
    this.offset ??=
      (waiting.at(Number(config.codec === 'vorbis')) ?? waiting[0]).timestamp + preSkipOf(config) - sample.timestamp;
    sample.setTimestamp(sample.timestamp + this.offset);
    while (waiting.length > 0 && waiting[0].timestamp < sample.timestamp + sample.duration / 2) waiting.shift();
    this.samples.push(sample);
  }
}

/** The taker closes each sample. `onDamage` gets the time of each packet that is left out. */
export async function* decodePackets(
  config: AudioDecoderConfig,
  packets: AsyncIterator<Packet, void>,
  onDamage: (seconds: number) => void,
): AsyncGenerator<AudioSample, void> {
  let attempt = new Attempt(config);
  const again: Packet[] = [];
  try {
    for (;;) {
      const packet = again.shift() ?? (await packets.next()).value;
      const flushes = !packet || (packet.afterGap === true && attempt.origin !== undefined);
      await (flushes ? attempt.flush() : attempt.decode(packet));
      for (let sample; (sample = attempt.samples.shift());) yield sample;
      if (!flushes && !attempt.failed) continue;
      if (flushes && packet) again.unshift(packet);
      const bad = attempt.failed && attempt.waiting.shift();
      if (bad) {
        onDamage(bad.timestamp);
        again.unshift(...attempt.waiting);
      }
      if (!packet && again.length === 0) return;
      attempt.close();
      attempt = new Attempt(config);
    }
  } finally {
    attempt.close();
    await packets.return?.();
  }
}
