import { optionsLiteral } from '../shared/code-panel.js';
import { UNCHANGED } from '../shared/sound-controls.js';
import { shifterOptions, type Settings } from './settings.js';

const DEFAULTS = { ...UNCHANGED, wet: 1, rate: 1, skipPauses: false, maxBacklog: 30 };

export const snippet = (settings: Settings): string => `import { createShifter, openMicrophone } from 'rephase';

const context = new AudioContext({ latencyHint: 'interactive' });
const shifter = await createShifter(context, ${optionsLiteral(shifterOptions(settings), DEFAULTS)});
const microphone = await openMicrophone(context);
microphone.connect(shifter).connect(context.destination);
`;
