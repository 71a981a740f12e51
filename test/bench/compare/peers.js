// Rephase and its peers behind one interface. `open(channelCount, settings)` gives a live processor that takes one
// block at a time, as in a worklet, and `convert(channels, settings)` gives a whole output.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { SoundTouch } from 'soundtouchjs';
import { createEngine, render } from '../../../src/index.ts';
import { join } from '../../support/signals.js';
import { SAMPLE_RATE } from '../../support/sounds.js';

export const BLOCK = 128;
/** Silence after a clip, enough to bring out any peer's delay. */
const TAIL = 16384;
/** Silence before an output that may run ahead of its input, since the measures take off a delay but add none. */
const HEAD = 3072;

const require = createRequire(import.meta.url);

/** Whole blocks, with silence after the end. */
export function blocksOf(channels, length = channels[0].length) {
  const padded = channels.map((samples) =>
    join(samples, new Float32Array(Math.max(0, length - samples.length) + BLOCK)),
  );
  return Array.from({ length: Math.ceil(length / BLOCK) }, (_, n) =>
    padded.map((samples) => samples.subarray(n * BLOCK, (n + 1) * BLOCK)),
  );
}

const joinBlocks = (blocks) => blocks[0].map((_, c) => join(...blocks.map((block) => block[c])));

export const rephase = (options) => ({
  async open(channels, settings) {
    const engine = await createEngine({ sampleRate: SAMPLE_RATE, channels, ...options, ...settings });
    return { process: (input, output) => engine.process(input, output) };
  },
  convert: (channels, settings) => render(channels, { sampleRate: SAMPLE_RATE, ...options, ...settings }),
});

let StretchProcessor;

/** Its package holds only a worklet, which is run here under a stand-in for the worklet's scope. */
async function signalsmithProcessor(channels) {
  if (!StretchProcessor) {
    Object.assign(globalThis, {
      sampleRate: SAMPLE_RATE,
      registerProcessor: (_, processor) => (StretchProcessor = processor),
    });
    globalThis.AudioWorkletProcessor = class {
      port = { postMessage: ([name]) => name === 'ready' && this.onReady() };
    };
    await import('signalsmith-stretch');
  }
  globalThis.currentTime = 0;
  const processor = new StretchProcessor({ numberOfOutputs: 1, outputChannelCount: [channels] });
  await new Promise((resolve) => (processor.onReady = resolve));
  return processor;
}

/** `blockMs` is its latency; without it the library's default of 120 ms holds. Its tonality limit is off. */
export const signalsmith = (blockMs) => ({
  async open(channels, { semitones = 0, rate = 1, preserveFormants = false }, clip = null) {
    const processor = await signalsmithProcessor(channels);
    const call = (...message) => processor.port.onmessage({ data: [0, ...message] });
    if (blockMs) call('configure', { blockMs, splitComputation: false });
    if (clip) call('addBuffers', clip);
    call('schedule', {
      active: true,
      input: 0,
      output: 0,
      rate,
      semitones,
      tonalityHz: SAMPLE_RATE / 2,
      formantCompensation: preserveFormants,
    });
    let frame = 0;
    const process = (input, output) => {
      globalThis.currentTime = frame / SAMPLE_RATE;
      processor.process([clip ? [] : input], [output], {});
      frame += BLOCK;
    };
    return { process };
  },
  async convert(channels, settings) {
    const { rate = 1 } = settings;
    const { process } = await this.open(channels.length, settings, rate === 1 ? null : channels);
    const outputs = blocksOf(channels, channels[0].length / rate + TAIL).map((input) => {
      const output = input.map(() => new Float32Array(BLOCK));
      process(input, output);
      return output;
    });
    return joinBlocks(outputs);
  },
});

/**
 * For a peer that gives its output in bursts. Its `process` fills nothing, but returns how many frames came, and `read`
 * gives them. The first `startDelay` frames are not yet sound.
 */
const IN_BURSTS = {
  async convert(channels, settings) {
    const { process, read, close, startDelay } = await this.open(channels.length, settings);
    const outputs = blocksOf(channels, channels[0].length + TAIL).map((input) => read(process(input)));
    close?.();
    return joinBlocks(outputs).map((samples) => join(new Float32Array(HEAD), samples.subarray(startDelay)));
  },
  /** The least delay at which a live listener never runs dry. */
  async delayMs() {
    const { process, close, startDelay } = await this.open(1, { semitones: 5 });
    let [owed, most] = [startDelay, 0];
    for (const input of blocksOf([new Float32Array(SAMPLE_RATE)]))
      most = Math.max(most, (owed += BLOCK - process(input)));
    close?.();
    return Math.round((1000 * most) / SAMPLE_RATE);
  },
};

const OPTION = {
  realTime: 0x1,
  shortWindow: 0x100000,
  formants: 0x1000000,
  channelsTogether: 0x10000000,
  finer: 0x20000000,
};
let library;

/** In real-time mode. */
export const rubberBand = ({ finer, short }) => ({
  async open(channels, { semitones = 0, rate = 1, preserveFormants = false }) {
    const { RubberBandInterface } = require('rubberband-wasm');
    library ??= await RubberBandInterface.initialize(
      await WebAssembly.compile(readFileSync(require.resolve('rubberband-wasm/dist/rubberband.wasm'))),
    );
    const flags =
      OPTION.realTime |
      OPTION.channelsTogether |
      (finer && OPTION.finer) |
      (short && OPTION.shortWindow) |
      (preserveFormants && OPTION.formants);
    const state = library.rubberband_new(SAMPLE_RATE, channels, flags, 1 / rate, 2 ** (semitones / 12));
    const list = library.malloc(4 * channels);
    const buffers = Array.from({ length: channels }, () => library.malloc(4 * TAIL));
    buffers.forEach((buffer, c) => library.memWritePtr(list + 4 * c, buffer));
    const feed = (input) => {
      buffers.forEach((buffer, c) => library.memWrite(buffer, input[c]));
      library.rubberband_process(state, list, input[0].length, 0);
    };
    feed(buffers.map(() => new Float32Array(library.rubberband_get_preferred_start_pad(state))));
    return {
      startDelay: library.rubberband_get_start_delay(state),
      process(input) {
        feed(input);
        return library.rubberband_retrieve(state, list, Math.min(TAIL, library.rubberband_available(state)));
      },
      read: (count) => buffers.map((buffer) => library.memReadF32(buffer, count).slice()),
      close() {
        library.rubberband_delete(state);
        for (const pointer of [list, ...buffers]) library.free(pointer);
      },
    };
  },
  ...IN_BURSTS,
});

/** With its default settings. It works on interleaved stereo alone, and cannot keep formants. */
export const soundTouch = () => ({
  lacksFormants: true,
  async open(channels, { semitones = 0, rate = 1 }) {
    const processor = new SoundTouch();
    // It assumes 44.1 kHz until it is told. The zeros leave its other settings as they are.
    processor.stretch.setParameters(SAMPLE_RATE, 0, 0, 0);
    Object.assign(processor, { pitchSemitones: semitones, tempo: rate });
    const [incoming, outgoing] = [new Float32Array(2 * BLOCK), new Float32Array(2 * TAIL)];
    return {
      startDelay: 0,
      process(input) {
        for (let i = 0; i < 2 * BLOCK; i++) incoming[i] = input[i % channels][i >> 1];
        processor.inputBuffer.putSamples(incoming, 0, BLOCK);
        processor.process();
        const count = Math.min(TAIL, processor.outputBuffer.frameCount);
        if (count > 0) processor.outputBuffer.receiveSamples(outgoing, count);
        return count;
      },
      read: (length) =>
        Array.from({ length: channels }, (_, c) => Float32Array.from({ length }, (_, i) => outgoing[2 * i + c])),
    };
  },
  ...IN_BURSTS,
});
