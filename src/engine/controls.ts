// The table of live controls. The options' checks, the AudioParams, the properties of nodes and engines, their messages and
// the core's `Controls` are all made from it. docs/architecture.md says how to add one.
import { checkBoolean, checkNumber } from '../runtime/check.js';
import { checkPauses, type PauseOptions, type PausePlan } from '../playback/pauses/options.js';
import { checkTune, type TuneOptions, type TunePlan } from './plan/tune.js';

export type Range = readonly [min: number, max: number];

/** What can have a control: a shifter or an engine, a player, and a stretcher. */
export type Holder = 'live' | 'player' | 'stretcher';

/** The highest rate of a player or a render, as of a media element. */
export const FASTEST = 16;

/** A `param` is a number, which a node has as an AudioParam. A `switch` is a boolean. */
type Control = { on: readonly Holder[] } & (
  | { kind: 'param'; initial: number; range: Range; rangeOn?: Partial<Record<Holder, Range>> }
  | { kind: 'switch'; initial: boolean }
  | { kind: 'pauses'; initial: false }
  | { kind: 'tune'; initial: null }
);

export const CONTROLS = {
  semitones: { kind: 'param', initial: 0, range: [-24, 24], on: ['live', 'player', 'stretcher'] },
  // A stretcher's rate bends its timeline, and so is no control of its core.
  rate: {
    kind: 'param',
    initial: 1,
    range: [0, 4],
    rangeOn: { player: [-FASTEST, FASTEST], stretcher: [0, FASTEST] },
    on: ['live', 'player'],
  },
  formant: { kind: 'param', initial: 0, range: [-12, 12], on: ['live', 'player', 'stretcher'] },
  wet: { kind: 'param', initial: 1, range: [0, 1], on: ['live'] },
  preserveFormants: { kind: 'switch', initial: false, on: ['live', 'player'] },
  preservePitch: { kind: 'switch', initial: true, on: ['player', 'stretcher'] },
  skipPauses: { kind: 'pauses', initial: false, on: ['live', 'player'] },
  tune: { kind: 'tune', initial: null, on: ['live', 'player'] },
} as const satisfies Record<string, Control>;

type Table = typeof CONTROLS;
export type ControlName = keyof Table;
type NameOf<Kind> = { [Name in ControlName]: Table[Name]['kind'] extends Kind ? Name : never }[ControlName];
export type ParamName = NameOf<'param'>;
export type NameOn<On> = { [Name in ControlName]: On extends Table[Name]['on'][number] ? Name : never }[ControlName];

type Values<Pauses, Tune> = {
  [Name in ControlName]: { param: number; switch: boolean; pauses: Pauses; tune: Tune | null }[Table[Name]['kind']];
};
/** The controls' values as users give them, and checked, as they go to a core. */
export type Given = Values<boolean | PauseOptions, TuneOptions>;
export type Settings = Values<PausePlan | false, TunePlan>;

/** A new value for one control. It survives `postMessage`. */
export interface Change {
  name: ControlName;
  value: Settings[ControlName];
  /** The context's frame from which a `tune` applies. */
  frame?: number;
}

export const CONTROL_NAMES = /* @__PURE__ */ Object.keys(CONTROLS) as ControlName[];

export const isParam = (name: ControlName): name is ParamName => CONTROLS[name].kind === 'param';

export function controlsOn<On extends Holder>(holder: On): NameOn<On>[] {
  return CONTROL_NAMES.filter((name) => CONTROLS[name].on.some((one) => one === holder)) as NameOn<On>[];
}

export function paramsOn<On extends Holder>(holder: On): (NameOn<On> & ParamName)[] {
  return controlsOn(holder).filter(isParam) as (NameOn<On> & ParamName)[];
}

export function rangeOf(name: ParamName, holder: Holder): Range {
  const control: Control & { kind: 'param' } = CONTROLS[name];
  return control.rangeOn?.[holder] ?? control.range;
}

function check(name: ControlName, value: unknown, holder: Holder): Change['value'] {
  if (isParam(name)) return checkNumber(name, value, ...rangeOf(name, holder));
  if (name === 'skipPauses') return checkPauses(value);
  return name === 'tune' ? checkTune(value) : checkBoolean(name, value);
}

/** Checks the controls among some options, and fills in their defaults. */
export function readSettings(options: Partial<Given>, holder: Holder): Settings {
  const read = (name: ControlName) =>
    check(name, options[name] === undefined ? CONTROLS[name].initial : options[name], holder);
  return Object.fromEntries(CONTROL_NAMES.map((name) => [name, read(name)])) as Settings;
}

/** Gives `target` a property for each of the named controls. A good value goes to `apply`, which may still refuse it. */
export function defineControls<Target extends object, Name extends ControlName>(
  target: Target,
  names: Name[],
  holder: Holder,
  settings: Settings,
  apply: (change: Change) => void,
): Target & Pick<Values<boolean, TuneOptions>, Name> {
  for (const name of names) {
    let value: Change['value'] = settings[name];
    Object.defineProperty(target, name, {
      get: () => (name === 'skipPauses' ? value !== false : ((value as TunePlan | null)?.options ?? value)),
      set(given: unknown) {
        const change = { name, value: check(name, given, holder) };
        apply(change);
        value = change.value;
      },
      enumerable: true,
      configurable: true,
    });
  }
  return target as Target & Pick<Values<boolean, TuneOptions>, Name>;
}
