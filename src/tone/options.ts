import { Signal, type BaseContext, type ToneAudioNodeOptions } from 'tone';
import { checkKeys, checkNumber, describe } from '../runtime/check.js';
import { RANGES, type Range, type SoundOptions } from '../engine/plan/options.js';
import type { LoadOptions } from '../nodes/load.js';

/** What `Shifter` and `Player` both accept. */
export interface CommonOptions extends ToneAudioNodeOptions, Omit<SoundOptions, 'rate'>, LoadOptions {
  /** Tone's name for `semitones`. */
  pitch: number;
  /** Told if the node cannot be made, or fails later. Without it, such an error is reported as uncaught. */
  onerror?: (error: Error) => void;
}

/** The options that `get()` leaves out, being fixed at construction or another's second name. */
const UNLISTED = ['semitones', 'latency', 'consistency', 'workletUrl', 'onerror'];

export function isPlainObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

export function checkCallback(name: string, value: unknown): void {
  if (value !== undefined && typeof value !== 'function')
    throw new TypeError(`${name} must be a function, not ${describe(value)}`);
}

/** Reads an option that has both Tone's name and Rephase's. */
export function readAliased<Options>(
  given: Partial<Options>,
  toneName: keyof Options & string,
  ownName: keyof Options & string,
  range: Range,
): number | undefined {
  const [name, ...others] = [toneName, ownName].filter((key) => given[key] !== undefined);
  if (others.length > 0) throw new TypeError(`${toneName} and ${ownName} are one option; give only one of them`);
  return given[name] === undefined ? undefined : checkNumber(name, given[name], ...range);
}

/** Checks the names, and fills in the defaults. As in Tone, `undefined` stands for the default. */
export function withDefaults<Options extends CommonOptions>(
  defaults: Options,
  given: Partial<Options>,
  unlisted: string[] = [],
): Options {
  checkKeys('options', given, [...Object.keys(defaults), ...UNLISTED, ...unlisted]);
  checkCallback('onerror', given.onerror);
  const semitones = readAliased<CommonOptions>(given, 'pitch', 'semitones', RANGES.semitones) ?? defaults.pitch;
  const defined = Object.entries<unknown>(given).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(defined), semitones };
}

/** Takes automation from the start, and drives the worklet's parameter once there is one. */
export function createSignal(context: BaseContext, value: number, [minValue, maxValue]: Range): Signal {
  return new Signal({ context, value, minValue, maxValue });
}
