import { checkSignal, type AbortOptions } from '../runtime/abort.js';
import { checkKeys } from '../runtime/check.js';
import { letCollectorRun } from '../runtime/job.js';
import { giveTo, refuseWrites } from '../runtime/refuse-writes.js';
import { controlsOn, defineControls, type Change } from '../engine/controls.js';
import {
  Conversion,
  checkDrySound,
  checkRate,
  conversionKeys,
  readRecipe,
  type ConversionOptions,
  type Recipe,
} from './conversion.js';
import { engineModule } from '../engine/module.js';
import { MAX_FRAMES, checkChannelCount, checkChannels } from '../engine/plan/options.js';
import { checkTimeMapFits } from '../playback/maps/time-map.js';

/** The options of `createStretcher`. */
export interface StretcherOptions extends ConversionOptions, AbortOptions {
  /** How many arrays each chunk holds, 1 to 8. Default 2. */
  channels?: number;
}

/**
 * `render` in chunks, for a sound of any length. A property that you set applies to the input that is pushed after it.
 * It holds back a few tenths of a second of its output until more input or `end` comes. With `skipPauses` it holds 2 s
 * more of its input, or `longerThan` if that is more.
 */
export interface Stretcher {
  /** The pitch change, −24 to 24. */
  semitones: number;
  /** The speed, above 0 and at most 16. It cannot be set when there is a `timeMap`. */
  rate: number;
  /** The formants' shift, −12 to 12 semitones. */
  formant: number;
  /** With false the pitch follows the speed, as a tape's does, and `semitones` adds to it. */
  preservePitch: boolean;
  /**
   * Takes one array a channel, all of one length, which may be any. Returns the output that is ready, in new arrays
   * that may be empty. The chunk is copied, so you may reuse it at once. The work is done before it returns, so keep
   * chunks short on a page.
   */
  push(chunk: readonly Float32Array[]): Float32Array<ArrayBuffer>[];
  /** Returns the rest of the output. After it the stretcher takes no more. */
  end(): Float32Array<ArrayBuffer>[];
  /** Gives the sound up, and frees the stretcher's memory now. `push` and `end` then throw. After `end` it does nothing. */
  dispose(): void;
}

const keys = (): string[] => [...conversionKeys(), 'channels'];

/** All of a stretcher but the properties of its controls. */
class ChunkStretcher {
  /** Null after `end` or `dispose`. */
  #conversion: Conversion | null;
  #givenUp = false;
  readonly #recipe: Recipe;
  readonly #channels: number;
  #pushed = 0;

  constructor(module: WebAssembly.Module, recipe: Recipe, channels: number) {
    this.#conversion = new Conversion(module, recipe, channels);
    this.#recipe = recipe;
    this.#channels = channels;
  }

  static open(module: WebAssembly.Module, recipe: Recipe, channels: number): Stretcher {
    const bare = new ChunkStretcher(module, recipe, channels);
    const apply = (change: Change): void => bare.#conversion?.change(change);
    const stretcher = defineControls(bare, controlsOn('stretcher'), 'stretcher', recipe.settings, apply);
    const fixed = keys().filter((key) => !(key in stretcher));
    refuseWrites(stretcher, giveTo('createStretcher', fixed));
    return stretcher;
  }

  get rate(): number {
    return this.#recipe.settings.rate;
  }
  set rate(value: number) {
    const { settings, timeMap } = this.#recipe;
    checkDrySound(settings.wet, checkRate(value, timeMap));
    settings.rate = value;
    this.#conversion?.setRate(value);
  }

  push(chunk: readonly Float32Array[]): Float32Array<ArrayBuffer>[] {
    const conversion = this.#unlessGivenUp();
    if (!conversion) throw new Error('push was called after end: the stretcher takes no more');
    const length = checkChannels('chunk', chunk, this.#channels);
    checkOutputLength(conversion.readyAfter(length));
    conversion.write(chunk);
    this.#pushed += length;
    return this.#take(conversion);
  }

  end(): Float32Array<ArrayBuffer>[] {
    const conversion = this.#unlessGivenUp();
    if (!conversion) return this.#allocate(0);
    const { timeMap, sampleRate } = this.#recipe;
    if (timeMap) checkTimeMapFits(timeMap, this.#pushed, sampleRate);
    this.#conversion = null;
    try {
      conversion.end();
      return this.#take(conversion);
    } finally {
      conversion.release();
    }
  }

  dispose(): void {
    if (!this.#conversion) return;
    this.#conversion.release();
    this.#conversion = null;
    this.#givenUp = true;
  }

  #unlessGivenUp(): Conversion | null {
    if (this.#givenUp) throw new Error('The stretcher is disposed');
    return this.#conversion;
  }

  #take(conversion: Conversion): Float32Array<ArrayBuffer>[] {
    const output = this.#allocate(checkOutputLength(conversion.ready));
    conversion.read(output, 0, output[0].length);
    return output;
  }

  #allocate(length: number): Float32Array<ArrayBuffer>[] {
    return Array.from({ length: this.#channels }, () => new Float32Array(length));
  }
}

function checkOutputLength(length: number): number {
  if (length <= MAX_FRAMES) return length;
  throw new RangeError(`a chunk's length / rate must be at most ${MAX_FRAMES} frames, not ${length}`);
}

/**
 * Makes a stretcher, which changes the pitch and speed of a sound chunk by chunk, in bounded memory. It needs no audio
 * context, so it runs in a worker and in Node. Its output, joined, equals that of `render`.
 */
export async function createStretcher(options: StretcherOptions): Promise<Stretcher> {
  checkKeys('options', options, [...keys(), 'signal']);
  const { channels = 2 } = options;
  const recipe = readRecipe(options);
  checkChannelCount(channels);
  await letCollectorRun();
  const module = await engineModule();
  checkSignal(options.signal);
  return ChunkStretcher.open(module, recipe, channels);
}
