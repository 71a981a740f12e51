import { AWAIT_CLICK, optionsLiteral } from '../shared/code-panel.js';
import { UNCHANGED } from '../shared/timbre.js';
import { soundOf, type Settings, type Span } from './settings.js';

const DEFAULTS = { ...UNCHANGED, rate: 1, skipPauses: false, preservePitch: true, material: 'auto', loop: false };

/** Rounded down, so that a loop never ends after its clip. */
const seconds = (value: number): number => Math.floor(1e4 * value + 1e-6) / 1e4;

export function snippet(settings: Settings, span: Span | false): string {
  const loop = span && { start: seconds(span.start), end: seconds(span.end) };
  const options = { ...soundOf({ ...settings, frozen: false }), loop };
  return `import { createPlayer } from 'rephase';

${AWAIT_CLICK}

const context = new AudioContext();
const response = await fetch('your-file.wav'); // the address of your sound
const buffer = await context.decodeAudioData(await response.arrayBuffer());
const player = await createPlayer(context, ${optionsLiteral(options, DEFAULTS, 'buffer')});
player.connect(context.destination);
await player.start(${loop ? `0, ${settings.reversed ? loop.end : loop.start}` : ''});
`;
}
