// Players of one channel on the stand-in for Web Audio, which are disposed after their test.
import { onTestFinished } from 'vitest';
import { createPlayer } from '../../src/index.ts';
import { Context } from './processors.js';

/** The player also has `play(seconds)`, which renders, and `events()`, which resolves to those fired so far. */
export async function playerOf(samples, options, context = new Context(48000)) {
  const player = await createPlayer(context, samples ? { buffer: [samples], ...options } : options);
  onTestFinished(() => player.dispose());
  const events = [];
  player.onended = ({ type }) => events.push(type);
  for (const type of ['loop', 'drained']) player.addEventListener(type, () => events.push(type));
  player.play = (seconds) => player.pull(Math.round(seconds * context.sampleRate))[0];
  // A command's answer comes after every event that was posted before it.
  player.events = () => player.pause(1e6).then(() => [...events]);
  return player;
}
