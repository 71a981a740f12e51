// An element can be given to Web Audio once. From then on it sounds only through that source node and that context, so
// both are kept for as long as the element is, and each attachment borrows them.
import { close, keepAwake, wake } from './live-context.js';

/**
 * The context that a page's elements share where the app gives none. It runs only while something needs it.
 * @internal
 */
export class PageContext {
  static #present: PageContext | undefined;
  readonly context = new AudioContext();
  /** Closing the context would then silence an element for good. */
  hasElements = false;
  readonly #users = new Set<object>();
  #letSleep?: () => void;

  private constructor() {
    // In Chromium, a `resume` that is still under way undoes a `suspend` that came after it.
    this.context.onstatechange = () => this.context.state === 'running' && this.#users.size === 0 && this.#rest();
  }

  static open(): PageContext {
    const present = PageContext.#present;
    return present && present.context.state !== 'closed' ? present : (PageContext.#present = new PageContext());
  }

  hold(user: object): void {
    this.#users.add(user);
    this.#letSleep ??= keepAwake(this.context);
  }

  async release(user: object): Promise<void> {
    if (!this.#users.delete(user) || this.#users.size > 0) return;
    this.#letSleep?.();
    this.#letSleep = undefined;
    if (this.hasElements) this.#rest();
    else {
      PageContext.#present = undefined;
      await close(this.context);
    }
  }

  #rest(): void {
    this.context.suspend().catch(() => undefined);
  }
}

const routes = new WeakMap<HTMLMediaElement, Route>();

/** Refuses an element that Web Audio would silence with no error, and for good. */
function checkAudible({ currentSrc, src, crossOrigin, srcObject }: HTMLMediaElement): void {
  if (srcObject && 'getAudioTracks' in srcObject)
    throw new TypeError('element plays a MediaStream: give its track to shiftTrack instead');
  const address = src || currentSrc;
  if (crossOrigin === null && /^https?:\/\//.test(address) && !address.startsWith(`${location.origin}/`)) {
    throw new Error(
      'element plays media from another origin, which Web Audio would silence. Give it crossorigin="anonymous" before its src, and have the server allow that by CORS.',
    );
  }
}

function capture(context: AudioContext, element: HTMLMediaElement): MediaElementAudioSourceNode {
  checkAudible(element);
  try {
    return context.createMediaElementSource(element);
  } catch (cause) {
    const reason = 'Other code has called createMediaElementSource on it, or its media is under DRM.';
    throw new Error(`element cannot be attached. ${reason}`, { cause });
  }
}

/** @internal */
export interface Borrower {
  /** Of two calls of `attachMedia`, the later has the higher turn, whichever is ready first. */
  turn: number;
  input: AudioNode;
  /** Where the element plays when this borrower is gone. */
  destination: AudioNode;
  detach(): void;
}

/**
 * An element's way into a context.
 * @internal
 */
export class Route {
  readonly #source: MediaElementAudioSourceNode;
  #last?: Pick<Borrower, 'turn' | 'destination'>;
  #borrower?: Borrower;
  #target?: AudioNode;

  private constructor(
    private readonly element: HTMLMediaElement,
    readonly context: AudioContext,
    readonly page?: PageContext,
  ) {
    this.#source = capture(context, element);
    routes.set(element, this);
    if (page) page.hasElements = true;
    for (const type of ['play', 'pause', 'emptied']) element.addEventListener(type, () => this.#follow());
    // Unmuting is the gesture that follows a muted autoplay.
    for (const type of ['play', 'volumechange']) element.addEventListener(type, () => element.paused || wake(context));
  }

  /** The element's route, if it has one. It must lead to `context`, if that is given. */
  static find(element: HTMLMediaElement, context?: AudioContext): Route | undefined {
    const route = routes.get(element);
    const closed = route?.context.state === 'closed';
    if (!route || (!closed && route.context === (context ?? route.context))) return route;
    const remedy = closed
      ? 'Its context is closed, so use a new element.'
      : 'Leave context and destination out, or give the same.';
    throw new Error(`element was attached before, and the browser ties it to that context for good. ${remedy}`);
  }

  static open(element: HTMLMediaElement, context: AudioContext, page?: PageContext): Route {
    return Route.find(element, context) ?? new Route(element, context, page);
  }

  /** Detaches the borrower before this one. Returns false, and does nothing, if a later one has come already. */
  lend(borrower: Borrower): boolean {
    const { turn, destination } = borrower;
    if (this.#last && this.#last.turn > turn) return false;
    this.#borrower?.detach();
    this.#borrower = borrower;
    this.#last = { turn, destination };
    this.#follow();
    return true;
  }

  giveBack(): void {
    this.#borrower = undefined;
    this.#follow();
  }

  /** An element that is detached and paused is connected to nothing, so that it can be collected. */
  #follow(): void {
    const target = this.#borrower?.input ?? (this.element.paused ? undefined : this.#last?.destination);
    if (target === this.#target) return;
    this.#target = target;
    this.#source.disconnect();
    if (!target) return void this.page?.release(this);
    this.#source.connect(target);
    this.page?.hold(this);
  }
}
