// The part that computes: one file's bytes in, and another's out.
import { decodePcm, encodePcm } from '../files/pcm.js';
import type { WavForm } from '../files/wav-reader.js';
import { createStretcher, type Stretcher, type StretcherOptions } from '../offline/stretcher.js';
import { saneOrSilent } from '../runtime/samples.js';

interface Job {
  from: WavForm;
  to: WavForm;
  options: StretcherOptions;
}

/** A job, then its sound in blocks, and then null. */
export type Request = Job | DataView<ArrayBuffer> | null;

export interface Reply {
  bytes: Uint8Array<ArrayBuffer>;
  /** Samples of the input that the engine takes for silence. */
  bad: number;
  /** Samples of the output that did not fit its format. */
  clipped: number;
}

/** Takes one request at a time, and one file after another. */
export interface Machine {
  ask(request: Request): Promise<Reply>;
  close(): void;
}

function count(channels: Float32Array[], test: (value: number) => boolean): number {
  let found = 0;
  for (const samples of channels) for (let i = 0; i < samples.length; i++) if (test(samples[i])) found++;
  return found;
}

const isBad = (value: number): boolean => saneOrSilent(value) !== value;
/** The limiter's ceiling is 1, to within a rounding error. */
const isOver = (value: number): boolean => Math.abs(value) > 1.0001;

function convert({ from, to }: Job, stretcher: Stretcher, block: DataView | null): Reply {
  const input = block && decodePcm(block, from);
  const output = input ? stretcher.push(input) : stretcher.end();
  return {
    bytes: encodePcm(output, to, to.bits),
    bad: input && from.encoding === 'float' ? count(input, isBad) : 0,
    clipped: to.encoding === 'float' ? 0 : count(output, isOver),
  };
}

export function createMachine(): Machine {
  let present: [Job, Stretcher] | undefined;
  const close = (): void => present?.[1].dispose();
  return {
    async ask(request) {
      if (!request || request instanceof DataView) return convert(...(present as [Job, Stretcher]), request);
      close();
      present = [request, await createStretcher(request.options)];
      return { bytes: new Uint8Array(), bad: 0, clipped: 0 };
    },
    close,
  };
}
