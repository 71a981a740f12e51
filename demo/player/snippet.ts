import { optionsLiteral } from '../shared/code-panel.js';
import { UNCHANGED, timbreOf } from '../shared/sound-controls.js';
import { rateOf, type Settings } from './settings.js';

/** Rounded down, so that a loop never ends after its clip. */
const seconds = (value: number): number => Math.floor(1e5 * value) / 1e5;

export function snippet(settings: Settings): string {
  const { loop } = settings;
  const options = {
    buffer: 'buffer',
    ...timbreOf(settings),
    rate: rateOf(settings),
    loop: loop && `{ start: ${seconds(loop.start)}, end: ${seconds(loop.end)} }`,
  };
  return `import { createPlayer } from 'rephase';

const context = new AudioContext();
const response = await fetch('your-file.wav');
const buffer = await context.decodeAudioData(await response.arrayBuffer());
const player = await createPlayer(context, ${optionsLiteral(options, { ...UNCHANGED, rate: 1, loop: false })});
player.connect(context.destination);
await player.start(${loop ? `0, ${seconds(loop.start)}` : ''});
`;
}
