import { AWAIT_CLICK, literal, optionsLiteral } from '../shared/code-panel.js';
import { UNCHANGED } from '../shared/timbre.js';
import { shifterOptions, type Settings } from './settings.js';
import { LOOKS, LOOK_MS, PITCH_TO_FORMANT } from './speaker-follower.js';
import { levelOf, tunesOf } from './tuning.js';

const DEFAULTS = { ...UNCHANGED, wet: 1, rate: 1, skipPauses: false, maxBacklog: 30, tune: null };

const following = ({ target }: Settings): string => `

// Finds the speaker's usual pitch, and moves it to ${target} Hz.
let [usual, looks] = [0, 0];
setInterval(() => {
  if (shifter.inputHz === null) return;
  usual += (Math.log2(shifter.inputHz) - usual) / Math.min(++looks, ${LOOKS});
  const semitones = 12 * (Math.log2(${target}) - usual);
  shifter.semitones.value = semitones;
  shifter.formant.value = semitones / ${PITCH_TO_FORMANT};
}, ${LOOK_MS});`;

function voices(settings: Settings): string {
  const follows = settings.correct === 'speaker';
  const [options, tunes] = [
    shifterOptions({ ...settings, frozen: false, ...(follows && { semitones: 0, formant: 0 }) }),
    tunesOf(settings),
  ];
  if (tunes.length === 1) {
    return `const shifter = await createShifter(context, ${optionsLiteral({ ...options, tune: tunes[0] }, DEFAULTS)});
microphone.connect(shifter).connect(context.destination);${follows ? following(settings) : ''}`;
  }
  return `const options = ${optionsLiteral(options, DEFAULTS)};
const tunes = [
${tunes.map((tune) => `  ${literal(tune)},\n`).join('')}];
const mix = new GainNode(context, { gain: ${levelOf(tunes.length).toFixed(2)} });
for (const tune of tunes) microphone.connect(await createShifter(context, { ...options, tune })).connect(mix);
mix.connect(context.destination);`;
}

export const snippet = (settings: Settings): string => `import { createShifter, openMicrophone } from 'rephase';

${AWAIT_CLICK}

// Wear headphones: speakers feed back into the microphone.
const context = new AudioContext({ latencyHint: 'interactive' });
const microphone = await openMicrophone(context);
${voices(settings)}
`;
