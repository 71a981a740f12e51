// Takes one file from its input, through a machine, to its output.
import { checkChannelCount, checkSampleRate } from '../engine/plan/options.js';
import { frameBytesOf } from '../files/pcm.js';
import { readRecipe } from '../offline/conversion.js';
import { rateFor } from '../offline/duration.js';
import type { StretcherOptions } from '../offline/stretcher.js';
import { checkTimeMapFits, type Timeline } from '../playback/maps/time-map.js';
import type { Command, Sound } from './command-line.js';
import { openInput, type Input } from './input.js';
import type { Machine } from './machine.js';
import { openOutput, type Output } from './output.js';
import type { Task } from './tasks.js';

/** The most frames of input or of output in one block. */
const BLOCK = 2 ** 15;

/** The share of the file that is done, if its length is known, and the seconds of it. */
type OnProgress = (share: number, seconds: number) => void;

/** Reads the sound through, where only that can tell. */
async function lengthOf(path: string, { frames, repeats }: Input): Promise<number> {
  if (frames < Infinity) return frames;
  if (!repeats) throw new Error("duration needs the input's length, and this pipe does not state it");
  const input = await openInput(path);
  try {
    let bytes = 0;
    for (let block; (block = await input.read(BLOCK)).byteLength > 0;) bytes += block.byteLength;
    return bytes / frameBytesOf(input.form);
  } finally {
    await input.close();
  }
}

async function optionsFor(path: string, input: Input, { duration, ...sound }: Sound): Promise<StretcherOptions> {
  const options = {
    ...sound,
    sampleRate: checkSampleRate(input.form.sampleRate),
    channels: checkChannelCount(input.form.channels),
  };
  if (duration === undefined) return options;
  return { ...options, rate: rateFor(await lengthOf(path, input), duration, options.sampleRate) };
}

/** Returns what the user should know of the file, each as the rest of a sentence. */
async function pump(
  input: Input,
  machine: Machine,
  output: Output,
  timeline: Timeline,
  onProgress: OnProgress,
): Promise<string[]> {
  let [bad, clipped] = [0, 0];
  async function pass(block: DataView<ArrayBuffer> | null): Promise<void> {
    const reply = await machine.ask(block);
    [bad, clipped] = [bad + reply.bad, clipped + reply.clipped];
    await output.write(reply.bytes);
  }
  for (let done = 0; ;) {
    onProgress(Math.min(1, done / input.likelyFrames || 0), done / input.form.sampleRate);
    const fitting = Math.ceil(timeline.sourceAt(timeline.outputAt(done) + BLOCK) - done);
    const block = await input.read(Math.max(1, Math.min(BLOCK, fitting)));
    if (block.byteLength === 0) break;
    done += block.byteLength / frameBytesOf(input.form);
    await pass(block);
  }
  const flaw = await input.finish();
  await pass(null);
  await output.finish();
  const flaws = [
    flaw,
    bad > 0 && `${bad} of its samples are not numbers or are far too large, and were silenced`,
    clipped > 0 && `${clipped} samples of its output were above full scale, and were clipped`,
  ];
  return flaws.filter((text) => typeof text === 'string');
}

/** Returns the file's warnings. If it throws, no output is left. */
export async function convert(
  { from, to }: Task,
  { sound, overwrite = false }: Command,
  machine: Machine,
  onProgress: OnProgress,
): Promise<string[]> {
  const input = await openInput(from);
  let output: Output | undefined;
  try {
    const options = await optionsFor(from, input, sound);
    const { timeline, timeMap, settings, sampleRate } = readRecipe(options);
    // Now, and not after an hour's work.
    if (timeMap) checkTimeMapFits(timeMap, input.frames, sampleRate);
    const most = Math.round(timeline.outputAt(input.frames)) * frameBytesOf(input.like);
    output = await openOutput(to, { form: input.like, most, exact: !settings.skipPauses }, overwrite);
    await machine.ask({ from: input.form, to: input.like, options });
    return await pump(input, machine, output, timeline, onProgress);
  } finally {
    await Promise.all([input.close(), output?.close()]);
  }
}
