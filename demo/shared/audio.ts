import { warning } from './status.js';
import type { Timbre } from './timbre.js';

export const PROCESSOR_FAILED = 'The audio processor failed, and the sound has stopped.';
export const INTERRUPTED = warning('The system has interrupted the sound. Tap the page if it does not come back.');

/** Short enough to feel instant, long enough not to click. */
const GLIDE_SECONDS = 0.02;

/** A gesture, or the page's return to the screen, is when a browser may let a context go on. */
const CHANCES_TO_RESUME = ['pointerup', 'keydown', 'visibilitychange'];

/**
 * A context that behaves on a phone. It sounds with the iOS silent switch on, and goes on after a call or an alarm has
 * interrupted it. `onPause` hears when such an interruption begins and ends.
 */
export function createContext(
  use: 'playback' | 'play-and-record',
  options: AudioContextOptions = {},
  onPause?: (paused: boolean) => void,
): AudioContext {
  const { audioSession } = navigator as { audioSession?: { type: string } };
  if (audioSession) audioSession.type = use;
  const context = new AudioContext(options);
  const resume = (): void => {
    if (context.state !== 'running') context.resume().catch(() => undefined);
  };
  for (const type of CHANCES_TO_RESUME) document.addEventListener(type, resume);
  let paused = false;
  context.addEventListener('statechange', () => {
    if (context.state === 'closed') {
      for (const type of CHANCES_TO_RESUME) document.removeEventListener(type, resume);
      return;
    }
    // Safari leaves a context suspended when its interruption is over.
    if (context.state === 'suspended') resume();
    if (paused !== (context.state !== 'running')) onPause?.((paused = !paused));
  });
  return context;
}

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
