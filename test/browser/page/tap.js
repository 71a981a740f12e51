import { readTap } from 'rephase';

/** The first channel of all that a tap gives, until it ends. */
export async function readAll(tap) {
  const chunks = [];
  for await (const [samples] of readTap(tap.stream)) chunks.push([...samples]);
  return Float32Array.from(chunks.flat());
}
