// A file and a pipe behind one face.
import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';

export interface ByteSource {
  /** Infinity for a pipe. */
  size: number;
  /** Fewer than `length` where the source ends first. Each view has a buffer of its own, which may be transferred. */
  read: (at: number, length: number) => Promise<DataView<ArrayBuffer>>;
  /** Says that nothing before `at` will be read again. */
  forget?(at: number): void;
  close(): Promise<void> | void;
}

/** A pipe cannot go back, so a header is held until it has been read. */
const MOST_HELD = 2 ** 26;

export function fromStream(stream: Readable): ByteSource {
  const chunks = stream[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  let [held, start]: [Buffer, number] = [Buffer.alloc(0), 0];
  return {
    size: Infinity,
    async read(at, length) {
      const parts = [held];
      for (let end = start + held.length; end < at + length;) {
        if (end - start > MOST_HELD) throw new Error('its header is too long to be read from a pipe');
        const { value } = await chunks.next();
        if (!value) break;
        parts.push(value);
        end += value.length;
      }
      if (parts.length > 1) held = Buffer.concat(parts);
      return new DataView(new Uint8Array(held.subarray(at - start, at - start + length)).buffer);
    },
    forget(at) {
      [held, start] = [held.subarray(at - start), at];
    },
    close: () => void stream.destroy(),
  };
}

export async function fromPath(path: string): Promise<ByteSource> {
  const file = await open(path);
  const stats = await file.stat();
  if (stats.isDirectory()) {
    await file.close();
    throw new Error('it is a folder');
  }
  if (!stats.isFile()) return fromStream(file.createReadStream());
  return {
    size: stats.size,
    async read(at, length) {
      const bytes = new Uint8Array(Math.max(0, Math.min(length, stats.size - at)));
      let filled = 0;
      for (let count = 1; count > 0 && filled < bytes.length; filled += count)
        ({ bytesRead: count } = await file.read(bytes, filled, bytes.length - filled, at + filled));
      return new DataView(bytes.buffer, 0, filled);
    },
    close: () => file.close(),
  };
}
