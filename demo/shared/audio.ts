import type { Timbre } from './sound-controls.js';

export const PROCESSOR_FAILED = 'The audio processor failed, and the sound has stopped.';

/** Short enough to feel instant, long enough not to click. */
const GLIDE_SECONDS = 0.02;
/** The channel counts that browsers know how to mix down. Of any other they play only the first two. */
const MIXED_BY_BROWSERS = [1, 2, 4, 6];

/** A straight line ends exactly on `value`, which matters at 0 semitones, where Rephase is transparent. */
export function glide(context: BaseAudioContext, param: AudioParam, value: number): void {
  const [from, now] = [param.value, context.currentTime];
  param.cancelScheduledValues(now);
  param.setValueAtTime(from, now).linearRampToValueAtTime(value, now + GLIDE_SECONDS);
}

interface TimbreNode extends AudioNode {
  readonly semitones: AudioParam;
  readonly formant: AudioParam;
  preserveFormants: boolean;
}

export function applyTimbre(node: TimbreNode, { semitones, formant, preserveFormants }: Timbre): void {
  glide(node.context, node.semitones, semitones);
  glide(node.context, node.formant, formant);
  if (node.preserveFormants !== preserveFormants) node.preserveFormants = preserveFormants;
}

/** Returns a node through which every one of the source's channels is heard on two speakers. */
export function mixDown(source: AudioNode, channels: number): AudioNode {
  if (MIXED_BY_BROWSERS.includes(channels)) return source;
  const splitter = source.connect(new ChannelSplitterNode(source.context, { numberOfOutputs: channels }));
  const sum = new GainNode(source.context, { gain: 1 / Math.sqrt(channels) });
  for (let c = 0; c < channels; c++) splitter.connect(sum, c);
  return sum;
}
