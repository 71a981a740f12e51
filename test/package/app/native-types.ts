// Compiled where neither peer is installed, and with the declarations checked.
import {
  attachMedia,
  createPlayer,
  createShifter,
  openMicrophone,
  readTap,
  render,
  shiftTrack,
  type ShifterNode,
  type StreamHandle,
} from 'rephase';
import * as spectral from 'rephase/spectral';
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

// Every array that the library returns can go straight to Web Audio.
const [signal, options] = [new Float32Array(16000), { sampleRate: 16000 }];
const [plain, scale, grid, bank] = await Promise.all([
  stft(),
  spectral.cwt(options),
  spectral.gridWavelet(options),
  spectral.mel(options),
]);
const cells = plain.analyze(signal);
const levels = spectral.magnitude(cells);
const factors = await spectral.nmf(cells);
const [column] = grid.stream().push(signal);
const codes = spectral.quantize(cells, { amplitudeBits: 4, phaseBits: 2 });
[
  ...[cells, scale.analyze(signal), await grid.analyzeAsync(signal), factors.mix([])].flatMap(({ re, im }) => [
    ...re,
    ...im,
  ]),
  ...[
    levels,
    bank.analyze(signal),
    plain.timeScale(signal, { rate: 2 }),
    scale.transpose(levels, { semitones: 1 }),
  ].flatMap(({ rows }) => rows),
  ...[plain, scale, grid].map((transform) => transform.synthesize(cells)),
  ...[plain.synthesisStream(), grid.synthesisStream(), await spectral.createReconstructor(plain)].map((stream) =>
    stream.flush(),
  ),
  ...[await spectral.reconstruct(plain, levels), await spectral.decode(plain, codes)].map((result) => result.signal),
  ...[column.re, column.im, column.magnitudes, ...factors.spectra, ...factors.activations],
  await grid.synthesizeAsync(cells),
] satisfies Float32Array<ArrayBuffer>[];
[codes.bands[0].amplitudes, codes.bands[0].phases] satisfies Uint16Array<ArrayBuffer>[];
declare const tapped: StreamHandle;
for await (const chunk of readTap(tapped)) chunk satisfies Float32Array<ArrayBuffer>[];
