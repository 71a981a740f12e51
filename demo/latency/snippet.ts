import { optionsLiteral } from '../shared/code-panel.js';

export const snippet = (settings: object): string => `import { createShifter, measureLatency } from 'rephase';

const context = new AudioContext(); // after a click or a key
const shifter = await createShifter(context, ${optionsLiteral(settings)});

const through = await measureLatency(context, { through: shifter });
const roundTrip = await measureLatency(context); // asks for the microphone

// In seconds. The median is null if the probe was not heard.
console.log(through.median, roundTrip.median, roundTrip.status);`;
