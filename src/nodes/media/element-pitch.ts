// Shares the work on an element's sound between the browser and a shifter.
//
// At a speed other than 1 something has to keep the pitch. The shifter does that better than a browser, so the element's
// `preservesPitch` is turned off, and the shifter takes back the drift in pitch that follows.
import { CONTROLS } from '../../engine/controls.js';
import type { ShifterNode } from '../shifter.js';

/** @internal */
export interface Wanted {
  semitones: number;
  formant: number;
  preserveFormants: boolean;
  bypass: boolean;
}

/** Slower, the partials come too close to be parted. Faster, the element has cut off the treble before the shifter gets it. */
const [SLOWEST, FASTEST] = [0.5, 1.75];
/** A name and not a member, since Safari 16 has it only with a prefix. */
const SWITCH = 'preservesPitch';

const fits = (name: 'semitones' | 'formant', value: number): boolean => Math.abs(value) <= CONTROLS[name].range[1];

/** The shifter's settings for a sound that has drifted by so many semitones. */
function settingsFor({ bypass, ...wanted }: Wanted, drift: number) {
  const { semitones, formant, preserveFormants } = bypass
    ? { semitones: 0, formant: 0, preserveFormants: false }
    : wanted;
  return {
    semitones: semitones - drift,
    // The formants that the shifter would keep in place have drifted too.
    formant: preserveFormants ? formant - drift : formant,
    wet: bypass && drift === 0 ? 0 : 1,
    preserveFormants,
  };
}

/** The semitones by which the element's pitch is to drift with its speed, or null if the browser is to keep it. */
function driftFor(element: HTMLMediaElement, wanted: Wanted): number | null {
  const speed = element.playbackRate;
  // Until 2026, Safari kept the pitch in Web Audio whatever it was told (WebKit bug 240405).
  if (speed < SLOWEST || speed > FASTEST || 'webkitPreservesPitch' in element) return null;
  const drift = 12 * Math.log2(speed);
  const { semitones, formant } = settingsFor(wanted, drift);
  return fits('semitones', semitones) && fits('formant', formant) ? drift : null;
}

/**
 * Keeps an element's pitch where it is `wanted`. Call `update` after changing that.
 * @internal
 */
export function holdPitch(element: HTMLMediaElement, shifter: ShifterNode, wanted: Wanted) {
  const prototype = Object.getPrototypeOf(element) as object;
  // Other libraries set the switch too. What they ask for waits until the end.
  let asked: unknown = Reflect.get(element, SWITCH);
  Object.defineProperty(element, SWITCH, {
    get: () => asked,
    set: (value) => (asked = Boolean(value)),
    configurable: true,
  });

  let drift = driftFor(element, wanted);
  /** When the sound with this drift comes out of the shifter, and so when its correction is due. */
  let due = 0;

  function setSwitch(): void {
    if (Reflect.get(prototype, SWITCH, element) !== (drift === null))
      Reflect.set(prototype, SWITCH, drift === null, element);
  }

  function update(): void {
    const [now, before] = [shifter.context.currentTime, drift];
    drift = driftFor(element, wanted);
    due = drift === before ? Math.max(due, now) : now + shifter.latency;
    setSwitch();
    const settings = settingsFor(wanted, drift ?? 0);
    for (const name of ['semitones', 'formant', 'wet'] as const) shifter[name].setValueAtTime(settings[name], due);
    if (shifter.preserveFormants !== settings.preserveFormants) shifter.preserveFormants = settings.preserveFormants;
  }

  const listening = new AbortController();
  element.addEventListener('ratechange', update, { signal: listening.signal });
  // A script in another world, such as an extension's, still reaches the real switch.
  element.addEventListener('timeupdate', setSwitch, { signal: listening.signal });
  update();

  function release(): void {
    listening.abort();
    Reflect.deleteProperty(element, SWITCH);
    Reflect.set(element, SWITCH, asked);
  }
  return { update, release };
}
