// Reads whatever Mediabunny can, with the browser's WebCodecs decoders.
import {
  ADTS,
  BlobSource,
  EncodedPacketSink,
  FLAC,
  Input,
  MATROSKA,
  MP3,
  MP4,
  MPEG_TS,
  OGG,
  QTFF,
  WAVE,
  WEBM,
  type InputAudioTrack,
  type InputFormat,
} from 'mediabunny';
import { endsInMidFrame, mp3Padding, oggEnding } from './ending.js';
import { openSamples, type Samples } from './samples.js';
import { BLOCK_FRAMES, Undecodable, lacksDecoder, silence, type Channels, type Shape, type Track } from './track.js';

/** All but playlists, which would fetch other files. */
const FORMATS = [MP4, QTFF, MATROSKA, WEBM, WAVE, OGG, FLAC, MP3, ADTS, MPEG_TS];
const CODECS: Partial<Record<string, string>> = { alac: 'Apple Lossless (ALAC)', opus: 'Opus', vorbis: 'Vorbis' };
/** A header's duration may be this much too long, in seconds, before the file counts as cut short. */
const SLACK = 0.1;
/** A packet needs those before it to be decoded right, so decoding starts this many seconds early. */
const RUN_UP = 0.25;
/** The seconds to which Matroska rounds its times. */
const MATROSKA_TICK = 0.001;
/** How far out they may be in all: those of a live recorder also wander. */
const MATROSKA_JITTER = 4 * MATROSKA_TICK;
const UNKNOWN = 'it is not audio, is damaged, or is in a format this browser lacks';

async function nameOf(track: InputAudioTrack, container: InputFormat): Promise<string> {
  if (container === WAVE) return 'WAV';
  const id = (await track.getCodec()) ?? String((await track.getInternalCodecId()) ?? 'an unknown codec');
  const codec = id.startsWith('pcm') ? 'PCM' : (CODECS[id.toLowerCase().replace(/^a_/, '')] ?? id.toUpperCase());
  return codec === container.name || container === ADTS ? codec : `${codec} in ${container.name}`;
}

/** `end` is the end of the last packet, in seconds. */
async function findEnding(file: Blob, track: InputAudioTrack, container: InputFormat, end: number) {
  const sampleRate = await track.getSampleRate();
  let truncated = ((await track.getDurationFromMetadata()) ?? 0) > end + SLACK;
  if (container === MP3 && !truncated) {
    const last = await new EncodedPacketSink(track).getPacket(Infinity);
    truncated = last !== null && (await endsInMidFrame(file, last.data));
    if (!truncated) return { end: end - (await mp3Padding(file)) / sampleRate, truncated };
  }
  const ogg = container === OGG ? await oggEnding(file) : undefined;
  if (!ogg) return { end, truncated };
  // Opus counts from the start of the sound that its decoder drops.
  const stated = ogg.granule / sampleRate + ((await track.getCodec()) === 'opus' ? await track.getFirstTimestamp() : 0);
  return { end: Math.abs(end - stated) < SLACK ? Math.min(end, stated) : end, truncated: !ogg.closed };
}

/** Puts each decoded packet where its timestamp says, so that a gap in the file stays a gap. */
async function* decode(samples: Samples, shape: Shape, from: number, to: number): AsyncGenerator<Channels> {
  const { sampleRate, channels } = shape;
  const blockAt = (first: number): Channels => silence(channels, Math.max(0, Math.min(BLOCK_FRAMES, to - first)));
  let [first, block, end] = [from, blockAt(from), NaN];
  for await (const sample of samples.from(from / sampleRate - RUN_UP)) {
    try {
      if (sample.sampleRate !== sampleRate) throw new Error('its sample rate changes part of the way through');
      // Timestamps may be rounded, so frames are counted. Only a leap of a whole packet is a gap.
      const stated = Math.round(sample.timestamp * sampleRate);
      const start = Math.abs(stated - end) < sample.numberOfFrames ? end : stated;
      end = start + sample.numberOfFrames;
      while (first < to) {
        const [at, last] = [Math.max(first, start), first + block[0].length];
        const part = { format: 'f32-planar', frameOffset: at - start, frameCount: Math.min(end, last) - at } as const;
        for (let c = 0; c < channels && part.frameCount > 0; c++)
          sample.copyTo(block[c].subarray(at - first), { ...part, planeIndex: c % sample.numberOfChannels });
        if (end < last) break;
        yield block;
        [first, block] = [last, blockAt(last)];
      }
    } finally {
      sample.close();
    }
    if (first >= to) return;
  }
  for (; first < to; first += BLOCK_FRAMES, block = blockAt(first)) yield block;
}

/** Matroska often leaves out the length of its last packet. `stated` is its header's duration, rounded like the rest. */
async function findMatroskaEnd(samples: Samples, stated = Infinity): Promise<number> {
  let { end } = samples;
  for await (const sample of samples.from(end - RUN_UP)) {
    end = sample.timestamp + sample.duration;
    sample.close();
  }
  // A little silence is better than a lost frame.
  return Math.max(samples.end, Math.min(end, stated)) + MATROSKA_TICK;
}

async function findTrack(file: Blob): Promise<[InputAudioTrack, InputFormat]> {
  const input = new Input({ source: new BlobSource(file), formats: FORMATS });
  const [track, container] = await Promise.all([input.getPrimaryAudioTrack(), input.getFormat()]).catch(() => {
    throw new Undecodable(UNKNOWN);
  });
  if (track) return [track, container];
  if (await input.getPrimaryVideoTrack()) throw new Error(`it is a video (${container.name}) with no sound`);
  throw new Undecodable(`it is ${container.name}, but is cut short or holds no sound that this browser can decode`);
}

export async function openContainer(file: Blob): Promise<Track> {
  const [track, container] = await findTrack(file);
  const [format, statedRate] = [await nameOf(track, container), await track.getSampleRate()];
  if (!(await track.canDecode())) throw lacksDecoder(format, statedRate);

  const damage = new Set<number>();
  const samples = await openSamples(file, track, container, (seconds) => damage.add(seconds));
  const opening = samples.from(-Infinity);
  const { value: sample } = await opening.next().catch(() => {
    throw new Undecodable(`it is ${format}, but is damaged`, statedRate);
  });
  await opening.return();
  if (!sample)
    throw damage.size > 0
      ? new Undecodable(`it is ${format}, but is damaged`, statedRate)
      : new Error('it holds no samples');
  // The decoder has the last word: a header of HE-AAC gives half the rate, and may give mono for stereo.
  const { sampleRate, numberOfChannels: channels } = sample;
  sample.close();

  const origin = Math.round(Math.max(0, await track.getFirstTimestamp()) * sampleRate);
  const matroska = container === MATROSKA || container === WEBM;
  const last = matroska
    ? await findMatroskaEnd(samples, (await track.getDurationFromMetadata()) ?? undefined)
    : samples.end;
  const { end, truncated } = await findEnding(file, track, container, last);
  const shape = { sampleRate, channels, frames: Math.max(0, Math.round(end * sampleRate) - origin) };
  return {
    ...shape,
    format,
    truncated,
    float: (await track.getCodec())?.startsWith('pcm-f') ?? false,
    jitter: matroska ? Math.ceil(MATROSKA_JITTER * sampleRate) : 0,
    damage: () => [...damage].map((seconds) => seconds - origin / sampleRate),
    blocks: (from, to) => decode(samples, shape, origin + from, origin + to),
  };
}
