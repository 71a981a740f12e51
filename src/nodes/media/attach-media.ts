import { rangeOf } from '../../engine/controls.js';
import { FIXED_KEYS } from '../../engine/plan/options.js';
import { checkSignal } from '../../runtime/abort.js';
import { checkBoolean, checkKeys, checkNumber, describe } from '../../runtime/check.js';
import { giveTo, refuseWrites } from '../../runtime/refuse-writes.js';
import { NODE_KEYS } from '../link/load.js';
import { createShifter, type ShifterNode, type ShifterOptions } from '../shifter.js';
import { holdPitch, type Wanted } from './element-pitch.js';
import { PageContext, Route } from './element-route.js';
import { checkLive, wake, type LiveContext } from './live-context.js';

/** The options of `attachMedia`. */
export interface AttachMediaOptions extends Omit<
  ShifterOptions,
  'rate' | 'wet' | 'tune' | 'maxBacklog' | 'skipPauses'
> {
  /** Plays the element at its own pitch, with the same delay. Default false. */
  bypass?: boolean;
  /** How far the sound is behind the picture, 0.01 to 0.12 seconds. More is better for chords. Default 0.08. */
  latency?: number;
  /**
   * The context to play in. The browser ties the element to it for good. Default: that of `destination`, or of an
   * earlier attachment, or else one that the page's elements share. That one is suspended while none is attached or
   * playing.
   */
  context?: LiveContext;
  /** The node that gets the sound, also after `detach`. Default: the context's destination. */
  destination?: {
    /** It must be `context`, if that is given. */
    readonly context: object;
  };
}

/** An element whose pitch is changed. The element stays in charge of speed. A bad value is refused, and the last good one stays. */
export interface AttachedMedia {
  /** The pitch change, −24 to 24 semitones, at any speed. */
  semitones: number;
  /** Moves the formants by −12 to 12 semitones, without changing the pitch. */
  formant: number;
  /** Keeps the formants in place while the pitch moves. */
  preserveFormants: boolean;
  /** Plays the element at its own pitch, with the same delay. */
  bypass: boolean;
  /** Frees the shifter. The element plays on unchanged, and can be attached again. */
  detach(): void;
}

const LATENCY = 0.08;
const DEFAULTS: Wanted = { semitones: 0, formant: 0, preserveFormants: false, bypass: false };
const NAMES = ['semitones', 'formant', 'preserveFormants', 'bypass'] as const;

let turns = 0;

function set(wanted: Wanted, name: keyof Wanted, value: unknown): void {
  if (name === 'semitones' || name === 'formant') wanted[name] = checkNumber(name, value, ...rangeOf(name, 'live'));
  else wanted[name] = checkBoolean(name, value);
}

/** The context that the options name, if they do. */
function contextOf({ context, destination }: AttachMediaOptions): LiveContext | undefined {
  if (destination === undefined) return context;
  const own = (destination as Partial<AudioNode> | null)?.context as LiveContext | undefined;
  if (!own) throw new TypeError(`destination must be an AudioNode, not ${describe(destination)}`);
  if (context && checkLive(context) !== checkLive(own)) throw new TypeError('destination must be a node of context');
  return context ?? own;
}

/** A node of Tone's takes its sound through `input`. */
const inputOf = (node: object): AudioNode =>
  'input' in node && node.input ? inputOf(node.input) : (node as AudioNode);

function attach(
  element: HTMLMediaElement,
  route: Route,
  shifter: ShifterNode,
  destination: AudioNode,
  wanted: Wanted,
  turn: number,
): AttachedMedia {
  let pitch: ReturnType<typeof holdPitch> | null = null;
  function detach(): void {
    if (!pitch) return;
    pitch.release();
    pitch = null;
    route.giveBack();
    shifter.dispose();
  }
  if (route.lend({ turn, input: shifter, destination, detach })) pitch = holdPitch(element, shifter, wanted);
  else shifter.dispose();
  shifter.addEventListener('processorerror', () => {
    detach();
    reportError(new Error("Rephase's processor failed, and the element now plays unchanged"));
  });

  const media = { detach };
  for (const name of NAMES) {
    Object.defineProperty(media, name, {
      get: () => wanted[name],
      set(value: unknown) {
        set(wanted, name, value);
        pitch?.update();
      },
      enumerable: true,
    });
  }
  refuseWrites(media, { ...giveTo('attachMedia', FIXED_KEYS), rate: "set the element's playbackRate" });
  return media as AttachedMedia;
}

/**
 * Changes the pitch of a `<video>` or an `<audio>`, at any `playbackRate`. Attaching an element again detaches what was
 * attached before.
 *
 * From speed 0.5 to 1.75, Rephase keeps the pitch in place of the browser, whose own way blurs more. At other speeds,
 * and where the shift would pass its range, the browser keeps it and Rephase adds `semitones`. In Safari the browser
 * always keeps it, since Safari ignored `preservesPitch = false` in Web Audio until March 2026 (WebKit bug 240405).
 */
export async function attachMedia(element: HTMLMediaElement, options: AttachMediaOptions = {}): Promise<AttachedMedia> {
  if (typeof (element as Partial<HTMLMediaElement> | null | undefined)?.canPlayType !== 'function')
    throw new TypeError(`element must be a <video> or an <audio>, not ${describe(element)}`);
  checkKeys('options', options, [...NAMES, ...FIXED_KEYS, ...NODE_KEYS, 'context', 'destination']);
  checkSignal(options.signal);
  const wanted = { ...DEFAULTS };
  for (const name of NAMES) if (options[name] !== undefined) set(wanted, name, options[name]);
  const { latency = LATENCY, material, limit, consistency, channels, workletUrl, signal, destination } = options;

  const given = contextOf(options);
  const known = Route.find(element, given === undefined ? undefined : checkLive(given));
  const page = given === undefined && !known ? PageContext.open() : known?.page;
  const context = checkLive(given ?? known?.context ?? (page as PageContext).context);
  const call = { turn: ++turns };
  page?.hold(call);
  let shifter: ShifterNode | undefined;
  try {
    const fixed = { latency, material, limit, consistency, channels, maxBacklog: 0 };
    shifter = await createShifter(context, { ...fixed, workletUrl, signal });
    const target = destination ? inputOf(destination) : context.destination;
    shifter.connect(target);
    // Last, since it cannot be undone.
    const media = attach(element, Route.open(element, context, page), shifter, target, wanted, call.turn);
    if (!element.paused) wake(context);
    void page?.release(call);
    return media;
  } catch (error) {
    shifter?.dispose();
    await page?.release(call);
    throw error;
  }
}
