import { toAudioBuffer, type Clip } from '../shared/clip.js';
import { openChosenMicrophone, type Microphone } from '../shared/microphone.js';
import { warning, type Notice } from '../shared/status.js';
import { mixToStereo } from '../shared/stereo.js';

/** A clip is looped. */
export type Source = Clip | 'microphone';

export interface Connection {
  /** What is playing, as a sentence. */
  news: string;
  microphone?: Microphone;
  /** What the user should know of a clip. */
  flaw?: Notice;
  close(): void;
}

export async function connectSource(source: Source, input: AudioNode): Promise<Connection> {
  const context = input.context as AudioContext;
  if (source === 'microphone') {
    const microphone = await openChosenMicrophone(context);
    microphone.node.connect(input);
    return { news: `Listening to ${microphone.name}.`, microphone, close: () => microphone.node.close() };
  }
  const player = new AudioBufferSourceNode(context, { buffer: toAudioBuffer(source), loop: true });
  mixToStereo(player, source.channels.length).connect(input);
  player.start();
  const flaw = source.warning ? warning(source.warning) : undefined;
  return { news: `Playing “${source.name}” in a loop.`, flaw, close: () => player.stop() };
}
