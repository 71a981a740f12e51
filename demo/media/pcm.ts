import { viewOf, type Chunk } from './bytes.js';
import { sampleReader, type Encoding, type SampleReader } from './pcm-samples.js';
import { BLOCK_FRAMES, lacksDecoder, silence, type Track } from './track.js';

/** Where and how a file keeps its uncompressed samples. */
export interface Layout {
  format: string;
  sampleRate: number;
  channels: number;
  encoding: Encoding;
  /** Of one sample. */
  bytes: number;
  little: boolean;
  data: Chunk | undefined;
  /** In place of the encoding's usual reader. */
  reader?: SampleReader;
}

export function openPcm(file: Blob, layout: Layout): Track {
  const { format, sampleRate, channels, encoding, bytes, data } = layout;
  if (channels === 0 || !(sampleRate > 0)) throw new Error(`its header gives ${channels} channels at ${sampleRate} Hz`);
  if (bytes === 0) throw new Error('its header gives its samples no size');
  const read = layout.reader ?? sampleReader(encoding, bytes, layout.little);
  if (!read) throw lacksDecoder(`${format} with ${8 * bytes}-bit samples`, sampleRate);
  if (!data || data.start > file.size) throw new Error('it ends before its sound begins');

  const frameBytes = channels * bytes;
  const frames = Math.floor(Math.min(data.size, file.size - data.start) / frameBytes);
  return {
    format,
    sampleRate,
    channels,
    frames,
    truncated: data.size < Infinity && frames < Math.floor(data.size / frameBytes),
    float: encoding === 'float',
    async *blocks(from, to) {
      for (let first = from; first < to; first += BLOCK_FRAMES) {
        const length = Math.min(BLOCK_FRAMES, to - first);
        const view = await viewOf(file, data.start + first * frameBytes, length * frameBytes);
        const block = silence(channels, length);
        block.forEach((samples, c) => {
          for (let i = 0, at = c * bytes; i < length; i++, at += frameBytes) samples[i] = read(view, at);
        });
        yield block;
      }
    },
  };
}
