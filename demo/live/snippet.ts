import { AWAIT_CLICK, literal, optionsLiteral } from '../shared/code-panel.js';
import { UNCHANGED } from '../shared/timbre.js';
import { shifterOptions, type Settings } from './settings.js';
import { levelOf, tunesOf } from './tuning.js';

const DEFAULTS = { ...UNCHANGED, wet: 1, rate: 1, skipPauses: false, maxBacklog: 30, tune: null };

function voices(settings: Settings): string {
  const [options, tunes] = [shifterOptions({ ...settings, frozen: false }), tunesOf(settings)];
  if (tunes.length === 1) {
    return `const shifter = await createShifter(context, ${optionsLiteral({ ...options, tune: tunes[0] }, DEFAULTS)});
microphone.connect(shifter).connect(context.destination);`;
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
