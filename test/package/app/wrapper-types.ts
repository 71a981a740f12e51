// Each wrapper's context gives nodes of that wrapper's own kind, with no cast.
import { attachMedia, createPlayer, createShifter, openMicrophone, shiftTrack } from 'rephase';
import { Player, Shifter } from 'rephase/tone';
import * as standardized from 'standardized-audio-context';
import * as Tone from 'tone';

const buffer = [new Float32Array(1)];

const live = new standardized.AudioContext();
const liveShifter = await createShifter(live);
(await openMicrophone(live)).connect(liveShifter).connect(live.destination);
(await createPlayer(live, { stream: true })).connect(liveShifter);
live.createOscillator().connect(liveShifter.semitones);
liveShifter satisfies standardized.IAudioNode<standardized.IAudioContext>;
// @ts-expect-error It is no native node.
new AudioContext().createGain().connect(liveShifter);

const offline = new standardized.OfflineAudioContext(1, 1, 48000);
const offlinePlayer = await createPlayer(offline, { buffer: offline.createBuffer(1, 1, 48000) });
offlinePlayer.connect(await createShifter(offline)).connect(offline.destination);
offlinePlayer.rate satisfies standardized.IAudioParam;

for (const context of [
  Tone.getContext(),
  new Tone.Context(),
  new Tone.OfflineContext(1, 1, 48000),
  Tone.getContext().rawContext,
]) {
  const shifter = await createShifter(context);
  Tone.connectSeries(await createPlayer(context, { buffer }), shifter, Tone.getDestination());
  new Tone.LFO().connect(shifter.semitones);
}
Tone.connect(await openMicrophone(Tone.getContext()), new Shifter());
declare const track: MediaStreamTrack;
live.createOscillator().connect((await shiftTrack(track, { context: live })).shifter.semitones);
await attachMedia(new Audio(), { context: Tone.getContext(), destination: new Tone.Reverb() });

const options = { pitch: 2, wet: 0.5, feedback: 0.1, delayTime: '8n', windowSize: 0.1 };
for (const effect of [new Tone.PitchShift(options), new Shifter(options), new Shifter(2)]) {
  effect.set(options).toDestination().delayTime.rampTo('4n', 1);
  effect.pitch = effect.get().pitch + effect.windowSize + effect.feedback.value + effect.wet.value;
}
const player = new Player(new Tone.ToneAudioBuffer()).chain(new Shifter(), new Tone.Reverb()).sync().start('1m', '8n');
player.volume.rampTo(-6, 1);
// @ts-expect-error Unknown options are refused.
new Shifter({ pich: 2 });
