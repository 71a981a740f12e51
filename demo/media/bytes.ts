// Reading parts of a file without loading the rest.

/** Shorter than `length` where the file ends first. */
export const viewOf = async (file: Blob, at: number, length: number): Promise<DataView> =>
  new DataView(await file.slice(at, at + length).arrayBuffer());

/** One character for each byte, so that a place in the text is a place in the bytes. */
export function textOf({ buffer, byteOffset, byteLength }: ArrayBufferView, at = 0, length = byteLength): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength).subarray(at, at + length);
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
}

/** The body of one of the named parts that WAV, AIFF and CAF files are made of. */
export interface Chunk {
  start: number;
  /** Infinity if the writer did not know. */
  size: number;
}

/** Reads the first `length` bytes of the chunk that describes the sound. */
export async function readHeader(file: Blob, chunk: Chunk | undefined, length: number, format: string) {
  if (!chunk || chunk.size < length || chunk.start + chunk.size > file.size)
    throw new Error(`its ${format} header is cut short or damaged`);
  return viewOf(file, chunk.start, Math.min(chunk.size, 64));
}
