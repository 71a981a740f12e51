import { createShifter } from 'rephase';
import { Shifter } from 'rephase/tone';
import { OfflineAudioContext } from 'standardized-audio-context';
import { Offline, Oscillator } from 'tone';
import { frequencyOf, hear } from './hear.js';

export async function hearWrappers(workletUrl) {
  const context = new OfflineAudioContext(1, 48000, 48000);
  const rendered = await Offline(
    () => void new Oscillator(440).connect(new Shifter(7).toDestination()).start(0),
    1,
    1,
    48000,
  );
  return [
    frequencyOf(rendered.getChannelData(0), 48000),
    await hear(context, createShifter(context, { semitones: 7, workletUrl })),
  ];
}
