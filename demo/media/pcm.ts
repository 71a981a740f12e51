import type { Chunk } from '../../src/files/bytes.js';
import { checkPcm, decodePcm, frameBytesOf, type Pcm } from '../../src/files/pcm.js';
import { viewOf } from './bytes.js';
import { BLOCK_FRAMES, type Track } from './track.js';

/** The uncompressed samples in a file's `data`. */
export function openPcm(file: Blob, format: string, pcm: Pcm, data: Chunk | undefined): Track {
  checkPcm(pcm, format);
  if (!data || data.start > file.size) throw new Error('it ends before its sound begins');

  const frameBytes = frameBytesOf(pcm);
  const frames = Math.floor(Math.min(data.size, file.size - data.start) / frameBytes);
  return {
    format,
    sampleRate: pcm.sampleRate,
    channels: pcm.channels,
    frames,
    truncated: data.size < Infinity && frames < Math.floor(data.size / frameBytes),
    float: pcm.encoding === 'float',
    async *blocks(from, to) {
      for (let first = from; first < to; first += BLOCK_FRAMES) {
        const length = Math.min(BLOCK_FRAMES, to - first);
        yield decodePcm(await viewOf(file, data.start + first * frameBytes, length * frameBytes), pcm);
      }
    },
  };
}
