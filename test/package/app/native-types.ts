// Compiled where neither peer is installed, and with the declarations checked.
import {
  attachMedia,
  createPlayer,
  createShifter,
  openMicrophone,
  render,
  shiftTrack,
  type ShifterNode,
} from 'rephase';
import { stft } from 'rephase/spectral';

for (const context of [new AudioContext(), new OfflineAudioContext(1, 1, 48000)]) {
  const shifter = await createShifter(context);
  const player = await createPlayer(context, { buffer: context.createBuffer(1, 1, 48000) });
  player.connect(shifter).connect(context.destination);
  context.createOscillator().connect(shifter.semitones);
  shifter satisfies AudioWorkletNode & ShifterNode;
  player.rate satisfies AudioParam;
  shifter.skipPauses = player.skipPauses = { longerThan: 1 };
  const skips: boolean[] = [shifter.skipPauses, player.skipPauses];
  await render(context.createBuffer(1, 1, 48000), { skipPauses: skips[0] });
}
(await openMicrophone(new AudioContext())) satisfies MediaStreamAudioSourceNode;
declare const track: MediaStreamTrack;
(await shiftTrack(track)).shifter.semitones satisfies AudioParam;
(await attachMedia(new Audio(), { destination: new AudioContext().destination })).bypass = true;
stft satisfies (...args: never[]) => unknown;

// @ts-expect-error A node is no context.
await createShifter(new AudioContext().destination);
// @ts-expect-error An offline context has no microphone.
await openMicrophone(new OfflineAudioContext(1, 1, 48000));
