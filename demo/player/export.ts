import { render, type RenderOptions } from 'rephase';
import type { Clip, Sound } from '../shared/clip.js';
import { timbreOf } from '../shared/sound-controls.js';
import type { Settings } from './settings.js';

/** The loop once, or else the whole clip. A freeze has no end, so it is left out. */
export async function renderClip(
  { channels, sampleRate }: Clip,
  settings: Settings,
  job: Pick<RenderOptions, 'signal' | 'onProgress'>,
): Promise<Sound> {
  const { loop, reversed, speed } = settings;
  const frames = loop ? [loop.start, loop.end].map((seconds) => Math.round(seconds * sampleRate)) : [];
  const input = channels
    .map((samples) => samples.subarray(...frames))
    .map((part) => (reversed ? part.toReversed() : part));
  return { sampleRate, channels: await render(input, { sampleRate, ...timbreOf(settings), rate: speed, ...job }) };
}
