import {
  AudioSample,
  AudioSampleSource,
  Mp3OutputFormat,
  OggOutputFormat,
  Output,
  Quality,
  StreamTarget,
  WavOutputFormat,
  canEncodeAudio,
  type StreamTargetChunk,
} from 'mediabunny';
import { FORMATS, isCompressed, type FormatName } from './formats.js';
import { BLOCK_FRAMES, type Shape } from './track.js';

const BITS_A_SECOND = { mp3: 192_000, opus: 128_000 };
/** A plain WAV file's sizes have 32 bits. Beyond them it becomes RF64. */
const LARGEST_WAV = 2 ** 32 - 2 ** 20;

async function prepareEncoder(format: 'mp3' | 'opus', { sampleRate, channels: numberOfChannels }: Shape) {
  if (format === 'mp3') (await import('@mediabunny/mp3-encoder')).registerMp3Encoder();
  const quality = new Quality({ bitrate: BITS_A_SECOND[format] });
  if (!(await canEncodeAudio(format, { sampleRate, numberOfChannels, quality })))
    throw new Error(`${FORMATS[format].label} cannot be made in this browser. Choose another format.`);
  return { quality };
}

function containerFor(format: FormatName, { frames, channels }: Shape) {
  if (isCompressed(format)) return format === 'mp3' ? new Mp3OutputFormat() : new OggOutputFormat();
  return new WavOutputFormat({ large: frames * channels * (format === 'float' ? 4 : 2) > LARGEST_WAV });
}

/** Encodes sound as it comes. `shape.frames` need only be an upper bound. The browser may keep the result on disk. */
export async function writeFile(
  blocks: AsyncIterable<Float32Array[]> | Iterable<Float32Array[]>,
  shape: Shape,
  format: FormatName,
): Promise<Blob> {
  const { sampleRate, channels: numberOfChannels } = shape;
  const container = containerFor(format, shape);
  let file = new Blob();
  // A header is written last, over the room that was left for it.
  const write = ({ data, position }: StreamTargetChunk): void => {
    const parts = [file.slice(0, position), data, file.slice(position + data.length)];
    file = new Blob(parts, { type: container.mimeType });
  };
  const target = new StreamTarget(new WritableStream({ write }), { chunked: true, chunkSize: 2 ** 22 });
  const output = new Output({ format: container, target });
  const options = format === 'mp3' || format === 'opus' ? await prepareEncoder(format, shape) : {};
  const source = new AudioSampleSource({ codec: FORMATS[format].codec, ...options });
  output.addAudioTrack(source);
  await output.start();

  let written = 0;
  for await (const block of blocks) {
    for (let from = 0; from < block[0].length; from += BLOCK_FRAMES) {
      const length = Math.min(BLOCK_FRAMES, block[0].length - from);
      const data = new Float32Array(length * numberOfChannels);
      block.forEach((samples, c) => data.set(samples.subarray(from, from + length), c * length));
      const timestamp = written / sampleRate;
      const sample = new AudioSample({ data, format: 'f32-planar', numberOfChannels, sampleRate, timestamp });
      await source.add(sample);
      sample.close();
      written += length;
    }
  }
  if (written === 0) throw new Error('There is no sound to save.');
  await output.finalize();
  return file;
}
