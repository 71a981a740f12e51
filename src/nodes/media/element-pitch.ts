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

/** Whether the shifter is to keep the pitch, and not the browser. */
function takesOver(element: HTMLMediaElement, wanted: Wanted): boolean {
  const speed = element.playbackRate;
  const { semitones, formant } = settingsFor(wanted, 12 * Math.log2(speed));
  // Until 2026, Safari kept the pitch in Web Audio whatever it was told (WebKit bug 240405).
  const obeys = !('webkitPreservesPitch' in element);
  return obeys && speed >= SLOWEST && speed <= FASTEST && fits('semitones', semitones) && fits('formant', formant);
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

  let drifts = false;

  function setSwitch(): void {
    if (Reflect.get(prototype, SWITCH, element) === drifts) Reflect.set(prototype, SWITCH, !drifts, element);
  }

  /** By default a change meets the sound that is entering now, so that a new speed and its correction come out together. */
  function update(when = shifter.context.currentTime + shifter.latency): void {
    drifts = takesOver(element, wanted);
    setSwitch();
    const settings = settingsFor(wanted, drifts ? 12 * Math.log2(element.playbackRate) : 0);
    for (const name of ['semitones', 'formant', 'wet'] as const) shifter[name].setValueAtTime(settings[name], when);
    if (shifter.preserveFormants !== settings.preserveFormants) shifter.preserveFormants = settings.preserveFormants;
  }

  const listening = new AbortController();
  element.addEventListener('ratechange', () => update(), { signal: listening.signal });
  // A script in another world, such as an extension's, still reaches the real switch.
  element.addEventListener('timeupdate', setSwitch, { signal: listening.signal });
  update(0);

  function release(): void {
    listening.abort();
    Reflect.deleteProperty(element, SWITCH);
    Reflect.set(element, SWITCH, asked);
  }
  return { update, release };
}
