import { AudioFile } from '../../../demo/media/audio-file.ts';

/** Reads all of a file, as the demo's worker does. */
export async function open(bytes) {
  const file = await AudioFile.open(new Blob([bytes]));
  const channels = await file.read({ from: 0, to: file.info.frames });
  return { channels, sampleRate: file.info.sampleRate, warning: file.info.flaws.join() || undefined };
}
