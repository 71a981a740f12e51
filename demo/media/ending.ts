// Where a compressed sound really ends. Encoders pad their last packet, and Mediabunny counts the padding as sound.
import { textOf } from '../../src/files/bytes.js';
import { viewOf } from './bytes.js';

/** The samples by which an MP3 decoder's output is late. LAME's padding includes them. */
const MP3_DECODER_DELAY = 529;
/** The fields that may follow an MP3's "Xing" tag, in bytes, in the order of their flags. */
const XING_FIELDS = [4, 4, 100, 4];
const LARGEST_OGG_PAGE = 65307;

const tailOf = (file: Blob, length: number): Promise<DataView> => viewOf(file, Math.max(0, file.size - length), length);

/** The bytes of the ID3 tag that a file begins with, or 0. Its size has seven bits in each byte. */
export async function id3Size(file: Blob): Promise<number> {
  const id3 = await viewOf(file, 0, 10);
  return textOf(id3, 0, 3) === 'ID3' ? 10 + [6, 7, 8, 9].reduce((size, at) => 128 * size + id3.getUint8(at), 0) : 0;
}

/** The frames of padding that an MP3's LAME header declares, or 0. */
export async function mp3Padding(file: Blob): Promise<number> {
  const view = await viewOf(file, await id3Size(file), 512);
  const xing = textOf(view, 0, 64).search(/Xing|Info/);
  if (xing < 0 || view.byteLength < 256) return 0;
  const flags = view.getUint32(xing + 4);
  const lame = XING_FIELDS.reduce((at, size, bit) => at + (flags & (1 << bit) ? size : 0), xing + 8);
  if (!/LAME|Lav[cf]/.test(textOf(view, lame, 4))) return 0;
  return Math.max(0, (view.getUint16(lame + 22) & 0xfff) - MP3_DECODER_DELAY);
}

/** Whether a part of another MP3 frame follows the last whole one. Without a header, nothing else shows a cut. */
export async function endsInMidFrame(file: Blob, lastFrame: Uint8Array): Promise<boolean> {
  const tail = textOf(await tailOf(file, 4096));
  const at = tail.lastIndexOf(textOf(lastFrame));
  return at >= 0 && tail[at + lastFrame.length] === '\xff';
}

/** The count of frames in an Ogg file's last page, and whether that page says it is the last. */
export async function oggEnding(file: Blob): Promise<{ granule: number; closed: boolean } | undefined> {
  const view = await tailOf(file, LARGEST_OGG_PAGE);
  const at = textOf(view).lastIndexOf('OggS\0');
  if (at < 0 || at + 14 > view.byteLength) return undefined;
  return { granule: Number(view.getBigInt64(at + 6, true)), closed: (view.getUint8(at + 5) & 4) !== 0 };
}
