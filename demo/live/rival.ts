// Tone.PitchShift, to compare with. This module is loaded only when it is first asked for.
import { PitchShift, connect, setContext } from 'tone';
import type { Settings } from './settings.js';

export type Rival = (settings: Settings) => void;

/** Tone refuses a native context whose listener lacks these parameters, as Firefox's does. Nothing here uses them. */
function completeListener(context: BaseAudioContext): void {
  for (const name of ['position', 'forward', 'up'].flatMap((vector) => ['X', 'Y', 'Z'].map((axis) => vector + axis))) {
    if (!(name in context.listener)) Reflect.set(context.listener, name, context.createGain().gain);
  }
}

/** Puts Tone's shifter between two nodes, and returns the function that sets it. */
export function createRival(input: AudioNode, output: AudioNode): Rival {
  completeListener(input.context);
  // Also closes the context that Tone made for itself, or the one from the last Start.
  setContext(input.context as AudioContext, true);
  const shifter = new PitchShift();
  connect(input, shifter);
  shifter.connect(output);
  return ({ semitones, wet }) => {
    shifter.pitch = semitones;
    shifter.wet.value = wet;
  };
}
