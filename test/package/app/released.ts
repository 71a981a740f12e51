// A program written against version 0.1.0. It must go on compiling as it stands, so add to it but never adapt it.
import * as rephase from 'rephase';
import * as spectral from 'rephase/spectral';
import { Player, type PlayerOptions, Shifter, type ShifterOptions } from 'rephase/tone';
import * as Tone from 'tone';

const context = new AudioContext();
const samples = new Float32Array(48000);
const job = { signal: new AbortController().signal, onProgress: (done: number) => console.log(done) };
const threshold: spectral.Threshold = { a: 1, b: 0.1, c: 1 };
const consistency: rephase.ConsistencyOptions = { lookAhead: 1, passes: 2, order: 2, range: 1, threshold };
const sound = { semitones: 3, rate: 1, formant: 0, preserveFormants: true, latency: 0.02, consistency };
const live = { ...sound, wet: 1, channels: 1, maxBacklog: 5, skipPauses: true };

// The engine and render.
const engineOptions: rephase.EngineOptions = { sampleRate: 48000, ...live };
const engine: rephase.Engine = await rephase.createEngine(engineOptions);
engine.semitones = engine.rate = engine.formant = engine.wet = engine.latency + engine.latencyFrames + engine.backlog;
engine.preserveFormants = engine.skipPauses = false;
engine.process([samples] as const, [samples]);
engine.goLive();
const stats: rephase.Stats = engine.stats();
[stats.badSamples, stats.inconsistencyDb, stats.overruns, stats.ringFill, stats.underruns] satisfies number[];
[stats.updatedShare, stats.sharedMemory] satisfies [number, boolean];
interface Preset extends rephase.RenderOptions {
  title?: string;
}
const preset: Preset = { sampleRate: 48000, wet: 1, ...sound, ...job };
preset.rate satisfies number | undefined;
const [rendered] = await rephase.render([samples] as const, preset);
context.createBuffer(1, 48000, 48000).copyToChannel(rendered, 0);

// The nodes.
const shifterOptions: rephase.ShifterOptions = { ...live, workletUrl: new URL('/worklet.js', location.href) };
const shifter: rephase.ShifterNode = await rephase.createShifter(context, shifterOptions);
[shifter.semitones, shifter.rate, shifter.formant, shifter.wet] satisfies AudioParam[];
shifter.preserveFormants = shifter.skipPauses = shifter.latency < shifter.backlog;
shifter.goLive() satisfies Promise<void>;
shifter.stats() satisfies rephase.Stats;
const microphoneOptions: rephase.MicrophoneOptions = { deviceId: 'default', voiceProcessing: true };
const microphone: rephase.MicrophoneNode = await rephase.openMicrophone(context, microphoneOptions);
microphone.connect(shifter).connect(context.destination);
microphone.label satisfies string;
microphone.close();

const clip: rephase.PlayerOptions = { ...sound, buffer: [samples], sampleRate: 48000, loop: { start: 0, end: 1 } };
const player: rephase.PlayerNode = await rephase.createPlayer(context, clip);
[player.semitones, player.rate, player.formant] satisfies AudioParam[];
player.preserveFormants = player.position < player.duration;
[player.start(), player.start(0, 1), player.seek(1), player.setLoop(true)] satisfies Promise<void>[];
[player.pause(), player.pause(1), player.stop(), player.stop(1)] satisfies Promise<void>[];
player.addEventListener('ended', () => player.dispose());

const streamed: rephase.StreamPlayerOptions = { ...sound, stream: true, channels: 1, maxBuffered: 2, sampleRate: 8000 };
const streamPlayer: rephase.StreamPlayerNode = await rephase.createPlayer(context, streamed);
const handle: rephase.StreamHandle = streamPlayer.stream;
postMessage(handle, { transfer: [handle.port] });
const writer: rephase.StreamWriter = rephase.openStream(handle);
await streamPlayer.start(0);
const tapOptions: rephase.TapOptions = { channels: 1, maxBuffered: 1 };
const tap: rephase.TapNode = await rephase.createTap(context, tapOptions);
for await (const chunk of rephase.readTap(tap.stream)) await writer.write(chunk);
await writer.end();
const framing = { size: 1024, hop: 256, window: 'hann', windowLength: 1024, sampleRate: 24000 } as const;
const vocoderOptions: rephase.VocoderOptions = { ...framing, maxBuffered: 1, consistency: { passes: 1, threshold } };
const vocoder: rephase.VocoderNode = await rephase.createVocoder(context, vocoderOptions);
[vocoder.latency, vocoder.stats().underruns, tap.stats().overruns] satisfies number[];
for (const node of [shifter, streamPlayer, tap, vocoder]) node.dispose();

const latencyOptions: rephase.LatencyOptions = {
  through: { input: shifter, output: shifter },
  trials: 3,
  maxLatency: 1,
  level: 0.1,
  onTrial: (trial: rephase.LatencyTrial, index) => trial.status === 'measured' && trial.latency.toFixed(index),
};
const result: rephase.LatencyResult = await rephase.measureLatency(context, latencyOptions);
if (result.status === 'measured') [result.median, result.jitter, result.confidence] satisfies number[];
else [result.status, result.median] satisfies ['silent' | 'noise', null];
await rephase.measureLatency(context, { microphone, speaker: context.destination, signal: job.signal });

// Tone. Its option types have required members, so a new one that is required would break these two.
const common = { context: Tone.getContext(), pitch: 0 };
const effectOptions: ShifterOptions = { ...common, delayTime: 0, feedback: 0, wet: 1, windowSize: 0.1 };
const sourceOptions: PlayerOptions = {
  ...common,
  ...{ autostart: false, loop: false, loopStart: 0, loopEnd: '1m', mute: false, playbackRate: 1, volume: 0 },
  onstop: () => {},
};
const effect = new Shifter(effectOptions).set(Shifter.getDefaults());
const source = new Player(sourceOptions).connect(effect).setLoopPoints(0, 1).seek(1, '+1').start(0, 0, 1);
await Promise.all([effect.ready, source.ready, new Player('song.wav', () => {}).load('other.wav')]);
[effect.semitones, effect.formant, source.semitones, source.formant, source.rate] satisfies Tone.Signal[];
effect.pitch = source.pitch = source.playbackRate = effect.latency + source.position + source.buffer.duration;
effect.preserveFormants = source.preserveFormants = source.loop = source.loaded;

// The spectral toolkit.
const stftOptions: spectral.StftOptions = { ...framing, padding: 'reflect' };
const stft: spectral.Stft = await spectral.stft(stftOptions);
const coefficients: spectral.Coefficients = stft.analyze(samples);
const magnitudes: spectral.Magnitudes = spectral.magnitude(coefficients);
const phase: spectral.StartingPhase = coefficients;
const iteration: spectral.IterationOptions = {
  ...job,
  iterations: 8,
  stopDb: -20,
  onIteration: (report: spectral.IterationReport) => report.iteration + report.inconsistencyDb + report.elapsed,
};
const lws: spectral.ReconstructOptions = {
  ...iteration,
  method: 'lws',
  order: 2,
  scheme: 'stepwise',
  threshold,
  phase,
};
const rebuilt: spectral.Reconstruction = await spectral.reconstruct(stft, stft.timeScale(samples, { rate: 2 }), lws);
await spectral.reconstruct(stft, { rows: [samples] }, { method: 'fast-griffin-lim', momentum: 0.9, seed: 1 });
spectral.inconsistency(stft, stft.analyze(rebuilt.signal), { order: 2 }) satisfies number;

// A transform of the user's own, which a new required member would break.
const own: spectral.Transform = {
  analyze: (signal) => ({ re: [signal], im: [signal], length: signal.length }),
  synthesize: ({ re }) => re[0],
  bands: (count): spectral.Band[] => [{ count, frequency: 0, start: 0, step: 1 }],
};
const bits: spectral.QuantizeOptions = { amplitudeBits: 6, phaseBits: 2 };
const quantized: spectral.Quantized = spectral.quantize(coefficients, bits);
const bands: spectral.QuantizedBand[] = [
  { amplitudes: Uint16Array.of(), phases: Uint16Array.of(), mean: 0, deviation: 1 },
];
await spectral.decode(own, quantized, { method: 'range-constrained' } satisfies spectral.DecodeOptions);
await spectral.decode(own, { ...bits, length: 0, bands });
await spectral.reconstruct(own, magnitudes);

const cwtOptions: spectral.CwtOptions = { sampleRate: 16000, minFrequency: 50, spacing: 0.1, wavelet: 'morlet' };
const cwt: spectral.Cwt = await spectral.cwt(cwtOptions);
await spectral.reconstruct(cwt, cwt.transpose(magnitudes, { semitones: 2 }), { phase: 'gradient' });
const gridOptions: spectral.GridWaveletOptions = { sampleRate: 16000, bands: 64, wavelet: { cauchy: 300 } };
const grid: spectral.GridWavelet = await spectral.gridWavelet(gridOptions);
for (const bank of [cwt, grid] satisfies spectral.WaveletTransform[]) {
  (await bank.synthesizeAsync(await bank.analyzeAsync(samples, job))) satisfies Float32Array;
}
const stream: spectral.WaveletStream = grid.stream();
const onsetOptions: spectral.OnsetOptions = { threshold: 1, lookAhead: 0.01 };
const detector: spectral.OnsetDetector = spectral.createOnsetDetector(grid, onsetOptions);
for (const column of [...stream.push(samples), ...stream.flush()] satisfies spectral.Column[]) {
  detector.push(column.magnitudes) satisfies number | undefined;
}
[...detector.flush(), ...spectral.detectOnsets(own, magnitudes), grid.frameBoundRatio(), grid.hop] satisfies number[];
const factors: spectral.Factorization = await spectral.nmf(coefficients, {
  components: 2,
} satisfies spectral.NmfOptions);
stft.synthesize(factors.mix([1, 0])) satisfies Float32Array;

// A program's own arrays go back into what the library gave it.
const edit = (row: Float32Array): Float32Array => row;
const [cells, levels] = [stft.analyze(samples), spectral.magnitude(coefficients)];
cells.re = cells.im = cells.re.map(edit);
levels.rows = levels.rows.map(edit);
levels satisfies Required<spectral.Magnitudes>;
stream.push(samples).map((column): spectral.Column => ({ ...column, re: edit(column.re) }));
