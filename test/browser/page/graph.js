// Small pieces of Web Audio graphs, for any kind of context.

export const offline = (seconds, channels = 1, sampleRate = 48000) =>
  new OfflineAudioContext(channels, Math.round(seconds * sampleRate), sampleRate);

/** A started source that plays `channels`. */
export function play(context, channels, when = 0) {
  const source = context.createBufferSource();
  const buffer = context.createBuffer(channels.length, channels[0].length, context.sampleRate);
  channels.forEach((samples, c) => buffer.copyToChannel(samples, c));
  source.buffer = buffer;
  source.start(when);
  return source;
}

export async function rendered(context) {
  const buffer = await context.startRendering();
  return Array.from({ length: buffer.numberOfChannels }, (_, c) => buffer.getChannelData(c));
}

export const nextEvent = (target, type) =>
  new Promise((resolve) => target.addEventListener(type, resolve, { once: true }));

/** Waits by the context's own clock, which a busy machine slows along with the sound. */
export async function elapse(context, seconds) {
  for (const end = context.currentTime + seconds; context.currentTime < end;)
    await new Promise((resolve) => setTimeout(resolve, 10));
}

const RECORDER = `registerProcessor('recorder', class extends AudioWorkletProcessor {
  process([input], [output]) {
    this.port.postMessage(input[0] ?? new Float32Array(output[0].length));
    return true;
  }
});`;

/** Records a node of a live native context, and returns a function that gives the samples so far. Call once a context. */
export async function record(node) {
  const { context } = node;
  await context.audioWorklet.addModule(URL.createObjectURL(new Blob([RECORDER], { type: 'text/javascript' })));
  const recorder = new AudioWorkletNode(context, 'recorder', { outputChannelCount: [1] });
  const blocks = [];
  recorder.port.onmessage = ({ data }) => blocks.push(data);
  node.connect(recorder).connect(context.destination);
  return () => Float32Array.from(blocks.flatMap((block) => [...block]));
}

/** The message with which `attempt` fails, or null. */
export async function refusal(attempt) {
  try {
    await attempt();
    return null;
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}
