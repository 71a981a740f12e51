// Plays the probes into a path, and records them beside what comes out of it, so that no scheduling enters the delay.
import { recorderWorklet } from '../generated/worklet.js';
import { rawContext, type AnyContext } from '../nodes/link/context.js';
import { Link } from '../nodes/link/link.js';
import type { LoadOptions } from '../nodes/link/load.js';
import type { RecorderCommand } from '../nodes/link/protocol.js';
import type { Take } from './estimate.js';
import type { Probe } from './probe.js';
import type { Run } from './run.js';

/** Silence before the first probe, in which a new connection or microphone settles. */
const LEAD_SECONDS = 0.25;

function createScore(context: BaseAudioContext, probes: Probe[]): AudioBuffer {
  let at = Math.round(LEAD_SECONDS * context.sampleRate);
  const length = probes.reduce((total, { frames }) => total + frames, at);
  const score = context.createBuffer(1, length, context.sampleRate);
  for (const { sound, frames } of probes) {
    score.copyToChannel(sound, 0, at);
    at += frames;
  }
  return score;
}

/** Connects for the length of the run, and then takes away this connection alone. */
function join(run: Run, from: AudioNode, to: AudioNode, input = 0): void {
  from.connect(to, 0, input);
  run.defer(() => {
    try {
      from.disconnect(to);
    } catch {
      // Its owner has disconnected it in the meantime.
    }
  });
}

async function openRecorder(run: Run, context: AnyContext, options: LoadOptions, probes: Probe[]) {
  const layout: AudioWorkletNodeOptions = { channelCount: 2, channelCountMode: 'explicit', outputChannelCount: [1] };
  const opening = Link.open<RecorderCommand>(context, recorderWorklet, options, layout);
  const link = await run.acquire(opening, (opened) => opened.expose({}).dispose());
  run.listen(link.node, 'processorerror', () => run.fail(new Error("Rephase's recorder failed")));

  const { port1, port2 } = new MessageChannel();
  run.defer(() => port1.close());
  const deliveries: ((take: Take) => void)[] = [];
  const takes = probes.map(() => new Promise<Take>((resolve) => deliveries.push(resolve)));
  port1.onmessage = ({ data }: MessageEvent<Float32Array>) =>
    deliveries.shift()?.({ sent: data.subarray(0, data.length / 2), heard: data.subarray(data.length / 2) });
  const blanks = probes.map(({ frames }) => new Float32Array(2 * frames));
  await run.wait(
    link.send({ type: 'record', takes: blanks, port: port2 }, [port2, ...blanks.map(({ buffer }) => buffer)]),
  );
  return { recorder: link.node, takes };
}

function checkRoom(context: OfflineAudioContext, score: AudioBuffer): void {
  if (context.length < score.length) {
    const seconds = Math.ceil(10 * score.duration) / 10;
    throw new RangeError(`context must be at least ${seconds} seconds long for these trials and this maxLatency`);
  }
}

/** Starts the probes, and returns a take to come for each. An offline context is rendered. */
export async function record(
  run: Run,
  context: AnyContext,
  options: LoadOptions,
  probes: Probe[],
  [entry, exit]: [AudioNode, AudioNode],
): Promise<Promise<Take>[]> {
  const raw = rawContext(context);
  const offline = 'startRendering' in raw ? (raw as OfflineAudioContext) : null;
  const score = createScore(raw, probes);
  if (offline) checkRoom(offline, score);
  const { recorder, takes } = await openRecorder(run, context, options, probes);

  const source = raw.createBufferSource();
  const pair = raw.createChannelMerger(2);
  source.buffer = score;
  join(run, source, entry);
  join(run, source, pair, 0);
  join(run, exit, pair, 1);
  join(run, pair, recorder);
  // The recorder is silent, but only what leads to the destination is sure to run.
  join(run, recorder, raw.destination);
  source.start();
  run.defer(() => source.stop());
  if (offline) await run.wait(offline.startRendering());
  return takes;
}
