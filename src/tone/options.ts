import { Signal, type BaseContext, type ToneAudioNodeOptions } from 'tone';
import { checkKeys, checkNumber, describe } from '../runtime/check.js';
import { CONTROLS, type Range } from '../engine/controls.js';
import type { SoundOptions } from '../engine/plan/options.js';
import type { LoadOptions } from '../nodes/link/load.js';

/** What `Shifter` and `Player` both accept. */
export interface CommonOptions extends ToneAudioNodeOptions, Omit<SoundOptions, 'rate'>, LoadOptions {
  /** Tone's name for `semitones`: −24 to 24. Default 0. */
  pitch: number;
  /** Told if the node cannot be made, or fails later. Without it, such an error is reported as uncaught. */
  onerror?: (error: Error) => void;
}

/** The options with no place among the defaults: fixed at construction, another's second name, or null, on which Tone's `get` throws. */
const UNLISTED = ['semitones', 'material', 'limit', 'tune', 'latency', 'consistency', 'workletUrl', 'onerror'];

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
  const semitones = readAliased<CommonOptions>(given, 'pitch', 'semitones', CONTROLS.semitones.range) ?? defaults.pitch;
  const defined = Object.entries<unknown>(given).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(defined), semitones };
}

/** For `set`, where Tone would pass over these options in silence. */
export function refuseFixed(given: Pick<CommonOptions, 'material' | 'limit'>): void {
  for (const name of ['material', 'limit'] as const) {
    if (given[name] !== undefined) throw new TypeError(`${name} is fixed at construction, and cannot be set`);
  }
}

/** Takes automation from the start, and drives the worklet's parameter once there is one. */
export function createSignal(context: BaseContext, value: number, [minValue, maxValue]: Range): Signal {
  return new Signal({ context, value, minValue, maxValue });
}
