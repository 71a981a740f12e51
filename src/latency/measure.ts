import { rawContext, type AnyContext } from '../nodes/link/context.js';
import { checkSignal } from '../runtime/abort.js';
import { openMicrophone } from '../nodes/media/microphone.js';
import { estimateTrial, summarize } from './estimate.js';
import { readPlan, type LatencyOptions, type Plan } from './options.js';
import { createProbes } from './probe.js';
import { record } from './record.js';
import type { LatencyResult, LatencyTrial, Reported } from './result.js';
import { Run } from './run.js';
import { watchContext } from './watch.js';

/** What only some browsers, and no wrapper, have in full. */
interface Reporter extends BaseAudioContext {
  baseLatency?: number;
  outputLatency?: number;
  playbackStats?: { underrunEvents: number };
}

const trackOf = (node: Partial<MediaStreamAudioSourceNode>): MediaStreamTrack | undefined =>
  node.mediaStream?.getAudioTracks()[0];

/** Firefox asks PulseAudio for it while holding a lock that the audio thread needs, which can freeze the page for good. */
const outputLatencyHangs = (): boolean => /Linux.*Firefox/.test(navigator.userAgent);

function report(context: Reporter, track: MediaStreamTrack | undefined, earlierUnderruns: number): Reported {
  const settings: (MediaTrackSettings & { latency?: number }) | undefined = track?.getSettings();
  return {
    baseLatency: context.baseLatency ?? null,
    outputLatency: outputLatencyHangs() ? null : (context.outputLatency ?? null),
    inputLatency: settings?.latency ?? null,
    underruns: context.playbackStats ? context.playbackStats.underrunEvents - earlierUnderruns : null,
  };
}

async function measure(run: Run, context: AnyContext, plan: Plan, options: LatencyOptions): Promise<LatencyResult> {
  const raw: Reporter = rawContext(context);
  const { sampleRate } = raw;
  const live = !('startRendering' in raw);
  // Also while the browser asks for the microphone, for which a suspended context may rightly be waiting.
  run.listen(raw, 'statechange', () => {
    if (live && raw.state === 'closed') run.fail(new Error('context is closed'));
  });
  const exit = plan.exit ?? (await run.acquire(openMicrophone(raw as AudioContext), (opened) => opened.close()));
  const track = options.through ? undefined : trackOf(exit);
  if (track) run.listen(track, 'ended', () => run.fail(new Error('The microphone was lost during the measurement')));
  if (live) watchContext(run, raw);

  const kind = options.through ? 'burst' : 'chirp';
  const takes = await record(run, context, options, createProbes(kind, sampleRate, plan), [plan.entry, exit]);
  const underruns = raw.playbackStats?.underrunEvents ?? 0;
  const trials: LatencyTrial[] = [];
  for (const [index, take] of takes.entries()) {
    trials.push(estimateTrial(await run.wait(take), kind, sampleRate, plan.maxLatency));
    options.onTrial?.(trials[index], index);
  }
  options.signal?.throwIfAborted();
  return { ...summarize(trials), sampleRate, reported: report(raw, track, underruns) };
}

/**
 * Measures the delay `through` a node or a chain, or else the round trip from the output to the microphone. It plays a
 * probe for each trial, and leaves the graph as it was. An offline context is rendered, and so used up. With the
 * default options it must be six seconds long.
 *
 * It rejects if the microphone is refused or lost, or the context is closed or becomes suspended. A context that is
 * suspended at the start gets two seconds to begin running.
 */
export async function measureLatency(context: AnyContext, options: LatencyOptions = {}): Promise<LatencyResult> {
  const plan = readPlan(options, rawContext(context));
  const { signal } = options;
  checkSignal(signal);
  const run = new Run();
  if (signal) run.listen(signal, 'abort', () => run.fail(signal.reason));
  try {
    return await measure(run, context, plan, options);
  } finally {
    run.end();
  }
}
