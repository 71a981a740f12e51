import { AWAIT_CLICK, optionsLiteral } from '../shared/code-panel.js';

export const snippet = (settings: object): string => `import { createShifter, measureLatency } from 'rephase';

${AWAIT_CLICK}

const context = new AudioContext();
await context.resume();
const shifter = await createShifter(context, ${optionsLiteral(settings)});

// In seconds. A median is null if the probe was not heard.
const through = await measureLatency(context, { through: shifter });
console.log(through.median);
const roundTrip = await measureLatency(context); // asks for the microphone, and plays chirps
console.log(roundTrip.median, roundTrip.status);
`;
