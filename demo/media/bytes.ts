import type { ReadBytes } from '../../src/files/bytes.js';

/** Reads a part of a file without loading the rest. It is shorter than `length` where the file ends first. */
export const viewOf = async (file: Blob, at: number, length: number): Promise<DataView> =>
  new DataView(await file.slice(at, at + length).arrayBuffer());

export const readerOf = (file: Blob): ReadBytes => viewOf.bind(null, file);
