// Converts files one after another, on a worker of its own.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { checkChannelCount, checkSampleRate } from '../engine/plan/options.js';
import { frameBytesOf } from '../files/pcm.js';
import { readRecipe } from '../offline/conversion.js';
import { rateFor } from '../offline/duration.js';
import type { StretcherOptions } from '../offline/stretcher.js';
import { checkTimeMapFits } from '../playback/maps/time-map.js';
import type { Command, Sound } from './command-line.js';
import { openInput, type Input } from './input.js';
import { openOutput, type Output } from './output.js';
import type { Task } from './tasks.js';
import type { Reply, Request } from './worker.js';

/** The most frames of input or of output in one block. */
const BLOCK = 2 ** 15;

/** The share of the file that is done, if its length is known, and the seconds of it. */
export type OnProgress = (share: number, seconds: number) => void;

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

export class Converter {
  #worker?: Worker;

  /** `script` runs `serve` when it is started as a worker. */
  constructor(
    private readonly script: URL,
    private readonly command: Command,
  ) {}

  /** Returns what the user should know of the file, each as the rest of a sentence. */
  async convert({ from, to }: Task, onProgress: OnProgress): Promise<string[]> {
    const input = await openInput(from);
    let output: Output | undefined;
    try {
      const options = await optionsFor(from, input, this.command.sound);
      const { timeline, timeMap, settings, sampleRate } = readRecipe(options);
      // Now, and not after an hour's work.
      if (timeMap) checkTimeMapFits(timeMap, input.frames, sampleRate);
      const most = Math.round(timeline.outputAt(input.frames)) * frameBytesOf(input.like);
      output = await openOutput(
        to,
        { form: input.like, most, exact: !settings.skipPauses },
        this.command.overwrite ?? false,
      );

      await this.#ask({ from: input.form, to: input.like, options });
      let [done, bad, clipped] = [0, 0, 0];
      let flaw: string | undefined;
      for (let frames = 1; frames > 0; done += frames) {
        onProgress(Math.min(1, done / input.likelyFrames || 0), done / sampleRate);
        const fitting = Math.ceil(timeline.sourceAt(timeline.outputAt(done) + BLOCK) - done);
        const block = await input.read(Math.max(1, Math.min(BLOCK, fitting)));
        frames = block.byteLength / frameBytesOf(input.form);
        if (frames === 0) flaw = await input.finish();
        const reply = await this.#ask(frames > 0 ? block : null);
        [bad, clipped] = [bad + reply.bad, clipped + reply.clipped];
        await output.write(reply.bytes);
      }
      await output.finish();
      const flaws = [
        flaw,
        bad > 0 && `${bad} of its samples are not numbers or are far too large, and were silenced`,
        clipped > 0 && `${clipped} samples of its output were above full scale, and were clipped`,
      ];
      return flaws.filter((text) => typeof text === 'string');
    } finally {
      await Promise.all([input.close(), output?.close()]);
    }
  }

  async close(): Promise<void> {
    await this.#worker?.terminate();
  }

  async #ask(request: Request): Promise<Reply> {
    // A worker that has failed is replaced, so that the other files go on.
    const worker = (this.#worker ??= new Worker(this.script).on('error', () => (this.#worker = undefined)));
    worker.postMessage(request, request instanceof DataView ? [request.buffer] : []);
    const [reply] = (await once(worker, 'message')) as [Reply | Error];
    if (reply instanceof Error) throw reply;
    return reply;
  }
}
