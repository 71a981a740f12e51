// The members that the shifter and the players have in common.
import { controlsOn, defineControls, isParam, paramsOn } from '../engine/controls.js';
import type { Change, Holder, NameOn, ParamName, Settings } from '../engine/controls.js';
import { checkTune, type TuneOptions } from '../engine/plan/tune.js';
import { TuneSchedule } from '../engine/tune-schedule.js';
import type { PauseOptions } from '../playback/pauses/options.js';
import { useValue, type Advice } from '../runtime/refuse-writes.js';
import { frameOf, type AnyContext } from './link/context.js';
import type { Link } from './link/link.js';
import type { SoundCommand } from './link/protocol.js';

/** A bad value is refused with an error, and the last good one stays. */
export interface SoundControls {
  /** Keeps the formants in place while the pitch moves. Default false. */
  preserveFormants: boolean;
  /** Whether long pauses are shortened: always in a player, and in a shifter while there is a backlog. It takes settings too. Default false. */
  get skipPauses(): boolean;
  set skipPauses(value: boolean | PauseOptions);
  /**
   * Pitch correction and harmony, as they are now. Assign a whole new object, or null for none. That also cancels what
   * `setTune` has scheduled. Default null. Reading it gives a frozen copy.
   */
  tune: TuneOptions | null;
  /**
   * Sets `tune` from a time on the context's clock, by default now. Any number of settings can wait, in any order. It
   * resolves when the audio thread has the setting, so await it before an offline render.
   *
   * Of two settings for one time, the later call wins. A setting begins in the block that holds `when`, and the pitch
   * gets there within about 25 ms. It acts on the output, so add a shifter's `latency` to a time in its input. A
   * player's `stop` cancels none.
   */
  setTune(tune: TuneOptions | null, when?: number): Promise<void>;
  /**
   * The pitch that is coming in, before any shift, 60 to 2500 Hz. It is null in silence, noise and chords, and under
   * `material: 'music'` unless `tune` or the formants need it. A mix often reads as its strongest note. A sound that is
   * much weaker than the last notes must repeat more clearly to count, since it may be their echo.
   */
  readonly inputHz: number | null;
}

/**
 * What to write in place of assigning to a param, or to a name that the pitch has in Tone and in Web Audio.
 * @internal
 */
export const soundAdvice = (holder: Holder): Advice => ({
  ...useValue(paramsOn(holder)),
  pitch: 'write semitones.value = x',
  detune: 'write semitones.value = cents / 100',
});

/**
 * The first values of a node's AudioParams.
 * @internal
 */
export const parameterData = (holder: Holder, settings: Settings): Record<string, number> =>
  Object.fromEntries(paramsOn(holder).map((name) => [name, settings[name]]));

type SoundLink = Pick<Link<SoundCommand>, 'param' | 'post' | 'send' | 'status'>;

/** The node keeps a schedule of its own, so that `tune` can say what is in force. */
function tuneControls(
  context: AnyContext,
  link: SoundLink,
  settings: Settings,
): Pick<SoundControls, 'tune' | 'setTune'> {
  const schedule = new TuneSchedule<{ options: TuneOptions | null }>();
  let present = { options: settings.tune?.options ?? null };
  const now = (): number => frameOf(context, context.currentTime);
  const catchUp = () => (present = schedule.take(now() + 1) ?? present);
  return {
    get tune() {
      return catchUp().options;
    },
    set tune(given) {
      const value = checkTune(given);
      schedule.clear();
      present = { options: value?.options ?? null };
      link.post({ type: 'set', name: 'tune', value });
    },
    async setTune(given, when = 0) {
      const value = checkTune(given);
      // A time that has passed means now, so that the setting follows all that are due.
      const frame = Math.max(frameOf(context, when), now());
      schedule.add(frame, { options: value?.options ?? null });
      catchUp();
      await link.send({ type: 'set', name: 'tune', value, frame });
    },
  };
}

/**
 * An AudioParam for each of the holder's params, and for each other control a property that sends its changes, unless
 * `allow` throws.
 * @internal
 */
export function soundControls<On extends 'live' | 'player'>(
  context: AnyContext,
  link: SoundLink,
  holder: On,
  settings: Settings,
  allow?: (change: Change) => void,
): SoundControls & Record<NameOn<On> & ParamName, AudioParam> & Record<NameOn<On> & 'preservePitch', boolean> {
  const params = Object.fromEntries(paramsOn(holder).map((name) => [name, link.param(name)]));
  const members = {
    ...(params as Record<NameOn<On> & ParamName, AudioParam>),
    get inputHz() {
      return link.status.inputHz || null;
    },
  };
  const switches = controlsOn<Holder>(holder).filter((name) => !isParam(name) && name !== 'tune');
  const all = defineControls(members, switches, holder, settings, (change) => {
    allow?.(change);
    link.post({ type: 'set', ...change });
  });
  const tune = Object.getOwnPropertyDescriptors(tuneControls(context, link, settings));
  return Object.defineProperties(all, tune) as typeof all & SoundControls;
}
