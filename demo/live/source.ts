import { openMicrophone } from 'rephase';
import { mixDown } from '../shared/audio.js';
import { toAudioBuffer, type Clip } from '../shared/clip.js';

/** A clip to loop, or a microphone's id, which is empty for the system's choice. */
export type Source = Clip | { deviceId: string };

/** Plays `source` into `input` until its context closes, and returns what to tell the user. */
export async function connectSource(source: Source, input: AudioNode, onLost: () => void): Promise<string> {
  const context = input.context as AudioContext;
  if ('deviceId' in source) {
    const microphone = await openMicrophone(context, { deviceId: source.deviceId || undefined });
    microphone.addEventListener('ended', onLost);
    microphone.connect(input);
    return `Listening to ${microphone.label ? `“${microphone.label}”` : 'the microphone'}.`;
  }
  const player = new AudioBufferSourceNode(context, { buffer: toAudioBuffer(source), loop: true });
  mixDown(player, source.channels.length).connect(input);
  player.start();
  return source.warning ?? `Playing “${source.name}” in a loop.`;
}
