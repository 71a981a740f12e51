import { openMicrophone } from 'rephase';
import { mixDown } from '../shared/audio.js';
import { toAudioBuffer, type Clip } from '../shared/clip.js';

/** A clip to loop, or a microphone's id, which is empty for the system's choice. */
export type Source = Clip | { deviceId: string };

/** What to tell the user of a source that is connected. */
export interface Connection {
  news: string;
  warning?: string;
  muted: () => boolean;
}

/** Plays `source` into `input` until its context closes. `onMute` is called when `muted` changes, either way. */
export async function connectSource(
  source: Source,
  input: AudioNode,
  { onLost, onMute }: Record<'onLost' | 'onMute', () => void>,
): Promise<Connection> {
  const context = input.context as AudioContext;
  if ('deviceId' in source) {
    const microphone = await openMicrophone(context, { deviceId: source.deviceId || undefined });
    microphone.addEventListener('ended', onLost);
    for (const type of ['mute', 'unmute']) microphone.addEventListener(type, onMute);
    microphone.connect(input);
    const news = `Listening to ${microphone.label ? `“${microphone.label}”` : 'the microphone'}.`;
    return { news, muted: () => microphone.mediaStream.getAudioTracks()[0].muted };
  }
  const player = new AudioBufferSourceNode(context, { buffer: toAudioBuffer(source), loop: true });
  mixDown(player, source.channels.length).connect(input);
  player.start();
  return { news: `Playing “${source.name}” in a loop.`, warning: source.warning, muted: () => false };
}
