// A container's sound as decoded packets, from any time on.
import {
  AudioSampleSink,
  EncodedPacketSink,
  FLAC,
  type AudioSample,
  type EncodedPacket,
  type InputAudioTrack,
  type InputFormat,
} from 'mediabunny';
import { decodePackets, type Packet } from './decoder.js';
import { openFlac } from './flac.js';

/** A search for where a file was cut ends when it is this close, in seconds. */
const CLOSE_ENOUGH = 0.005;
/** The first step of a search for the sound after a break, in seconds. Each is a little longer than the last. */
const FIRST_STEP = 0.1;
/** In seconds. Where packets are further apart, the container has lost some. */
const LONGEST_PACKET = 1.5;

/** Times are in seconds. */
export interface Samples {
  /** The end of the last packet that is there. */
  end: number;
  /** The taker closes each sample. */
  from(seconds: number): AsyncGenerator<AudioSample, void>;
}

/** An MP4's index lists all its packets, though the file may stop before some of them. */
async function findEnd(track: InputAudioTrack, sink: EncodedPacketSink): Promise<number> {
  const packetAt = (seconds: number) => sink.getPacket(seconds).catch(() => null);
  if (await packetAt(Infinity)) return track.computeDuration();
  let [there, missing] = [0, (await track.getDurationFromMetadata()) ?? 0];
  while (missing - there > CLOSE_ENOUGH) {
    const middle = (there + missing) / 2;
    if (await packetAt(middle)) there = middle;
    else missing = middle;
  }
  const last = await packetAt(there);
  return last ? last.timestamp + last.duration : 0;
}

async function openPackets(track: InputAudioTrack, onDamage: (seconds: number) => void) {
  const sink = new EncodedPacketSink(track);
  const end = await findEnd(track, sink);

  /** Where a container is broken, one packet no longer leads to the next. A later one can still be found by its time. */
  async function search({ timestamp }: EncodedPacket): Promise<EncodedPacket | null> {
    for (let step = FIRST_STEP; timestamp + step < end; step *= 1.25) {
      const later = await sink.getPacket(timestamp + step).catch(() => null);
      if (later && later.timestamp > timestamp) return later;
    }
    return null;
  }

  async function* packets(from: number): AsyncGenerator<Packet, void> {
    let packet = (await sink.getPacket(from).catch(() => null)) ?? (await sink.getFirstPacket());
    for (let afterGap = false; packet;) {
      const { timestamp, data } = packet;
      yield { timestamp, data, afterGap };
      const next: EncodedPacket | null = await sink.getNextPacket(packet).catch(() => null);
      packet = next ?? (await search(packet));
      afterGap = packet !== next || (packet?.timestamp ?? end) - timestamp > LONGEST_PACKET;
      if (afterGap) onDamage(timestamp);
    }
  }
  return { packets, end };
}

/** `onDamage` gets the time of each part that could not be decoded. */
export async function openSamples(
  file: Blob,
  track: InputAudioTrack,
  container: InputFormat,
  onDamage: (seconds: number) => void,
): Promise<Samples> {
  const config = await track.getDecoderConfig();
  const { packets, end } = await (container === FLAC
    ? openFlac(file, await track.getSampleRate(), onDamage)
    : openPackets(track, onDamage));
  if (config && !/^(pcm|[au]law)/.test(config.codec))
    return { end, from: (seconds) => decodePackets(config, packets(seconds), onDamage) };
  const sink = new AudioSampleSink(track);
  return { end, from: (seconds) => sink.samples(seconds) };
}
