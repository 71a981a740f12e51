// Tone.PitchShift, to compare with. This module is loaded only when it is first asked for.
import { PitchShift, connect, setContext } from 'tone';
import type { Settings } from './settings.js';

export type Rival = (settings: Settings) => void;

/** Puts Tone's shifter between two nodes, and returns the function that sets it. */
export function createRival(input: AudioNode, output: AudioNode): Rival {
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
