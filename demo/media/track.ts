// What every reader of a file format gives. A frame is one sample of each channel.

export type Channels = Float32Array<ArrayBuffer>[];

/** The most frames that a reader gives at once. */
export const BLOCK_FRAMES = 2 ** 15;

/** In frames. */
export interface Range {
  from: number;
  to: number;
}

export interface Shape {
  sampleRate: number;
  channels: number;
  frames: number;
}

export interface Track extends Shape {
  /** The format's name, for the user. */
  format: string;
  /** Whether the file ends before it should. */
  truncated: boolean;
  /** Whether its samples are stored as floats, which can have any size. */
  float: boolean;
  /** By how many frames a read may be out of place. Without it, reads are exact. */
  jitter?: number;
  /** The times, in seconds, of the parts that reads so far could not decode, and gave as silence. */
  damage?: () => number[];
  /** Gives exactly the frames from `from` up to `to`, in order. */
  blocks(from: number, to: number): AsyncIterable<Channels>;
}

/** A file that no reader here can decode, though the browser's own decoder might. The message gives the cause. */
export class Undecodable extends Error {
  constructor(
    message: string,
    readonly sampleRate?: number,
  ) {
    super(message);
  }
}

export const lacksDecoder = (format: string, sampleRate?: number): Undecodable =>
  new Undecodable(`it is ${format}, which this browser cannot decode. Convert it to WAV or FLAC`, sampleRate);

export const silence = (channels: number, frames: number): Channels =>
  Array.from({ length: channels }, () => new Float32Array(frames));
