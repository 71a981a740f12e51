// Runs the real nodes and processors in Node, on a stand-in for Web Audio that renders only when it is told to.
import { setMaxListeners } from 'node:events';
import { createPlayer, createShifter, createVocoder } from '../../src/index.ts';

const KINDS = ['shifter', 'player', 'vocoder', 'tap'];
const processors = new Map();
let nextPort;

/** Calls `process` in blocks, with each parameter at its `value`, or per sample from its `curve(seconds)`. */
class WorkletNode extends EventTarget {
  constructor(context, name, { parameterData = {}, processorOptions, outputChannelCount }) {
    super();
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    this.context = context;
    this.channels = outputChannelCount[0];
    this.parameters = new Map(Object.entries(parameterData).map(([key, value]) => [key, { value }]));
    nextPort = port2;
    globalThis.sampleRate = context.sampleRate;
    globalThis.currentFrame = context.frame;
    this.processor = new (processors.get(name))({ processorOptions });
  }

  disconnect() {}

  /** Renders the next `frames` frames, from as many of `input` if the node takes any. */
  pull(frames, block = 128, input = null) {
    const { context } = this;
    const output = Array.from({ length: this.channels }, () => new Float32Array(frames));
    for (let at = 0; at < frames; at += block) {
      const part = output.map((samples) => samples.subarray(at, at + block));
      const valuesOf = ({ value, curve }) =>
        curve ? part[0].map((_, i) => curve((context.frame + i) / context.sampleRate)) : Float32Array.of(value);
      globalThis.currentFrame = context.frame;
      this.processor.process(
        input ? [input.map((samples) => samples.subarray(at, at + block))] : [],
        [part],
        Object.fromEntries([...this.parameters].map(([key, param]) => [key, valuesOf(param)])),
      );
      context.frame += part[0].length;
    }
    return output;
  }
}

export class Context extends EventTarget {
  [Symbol.toStringTag] = 'AudioContext';
  frame = 0;
  audioWorklet = { addModule: () => Promise.all(KINDS.map((kind) => import(`../../worklet/entries/${kind}.ts`))) };

  constructor(sampleRate) {
    super();
    this.sampleRate = sampleRate;
    // Each node listens to its context.
    setMaxListeners(0, this);
  }

  get currentTime() {
    return this.frame / this.sampleRate;
  }

  createGain() {}

  /** Renders the next `frames` frames of several nodes, and returns the first channel of each. */
  pull(nodes, frames) {
    const { frame } = this;
    return nodes.map((node) => ((this.frame = frame), node.pull(frames)[0]));
  }
}

Object.assign(globalThis, {
  AudioWorkletNode: WorkletNode,
  AudioWorkletProcessor: class {
    port = nextPort;
  },
  registerProcessor: (name, processor) => processors.set(name, processor),
});

export const mockPlayer = (options, sampleRate = 48000) => createPlayer(new Context(sampleRate), options);
export const mockShifter = (options, sampleRate = 48000) => createShifter(new Context(sampleRate), options);
export const mockVocoder = (options, sampleRate = 48000) => createVocoder(new Context(sampleRate), options);
