// Reading parts of a file without loading the rest.

/** Gives some of a file's bytes: fewer than `length` where the file ends first. */
export type ReadBytes = (at: number, length: number) => Promise<DataView>;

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

/** Reads the start of the chunk that describes the sound, which must have at least `length` bytes. */
export async function readHeader(read: ReadBytes, chunk: Chunk | undefined, length: number, format: string) {
  if (chunk && chunk.size >= length) {
    const wanted = Math.min(chunk.size, 64);
    const view = await read(chunk.start, wanted);
    if (view.byteLength === wanted) return view;
  }
  throw new Error(`its ${format} header is cut short or damaged`);
}
