// Mediabunny reads ordinary WAV. The forms that it refuses or misreads are read here.
import { readWav } from '../../src/files/wav-reader.js';
import { readerOf } from './bytes.js';
import { openContainer } from './container.js';
import { openPcm } from './pcm.js';
import type { Track } from './track.js';

/** `head` is the file's first 12 bytes. */
export async function openWav(file: Blob, head: DataView): Promise<Track> {
  const { form, data, usual } = await readWav(readerOf(file));
  const own = openPcm(file, 'WAV', form, data);
  const trueSizes = data.start + data.size <= Math.min(file.size, head.getUint32(4, true) + 8);
  const ordinary = usual && (own.float || form.bytes <= 4) && trueSizes && own.frames > 0;
  // A damaged tag after the sound can still trouble Mediabunny.
  return ordinary ? openContainer(file).catch(() => own) : own;
}
