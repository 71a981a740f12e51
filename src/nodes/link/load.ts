import type { AbortOptions } from '../../runtime/abort.js';
import { describe } from '../../runtime/check.js';
import type { WorkletScript } from './protocol.js';

/** Where the worklet comes from. */
export interface LoadOptions {
  /**
   * Where you host the file `rephase/worklet`. Needed only if the page's Content-Security-Policy forbids `blob:`
   * scripts. It must be of the same version as the library. A context loads it once, for its first node.
   */
  workletUrl?: string | URL;
}

/** What every node's factory takes. */
export type NodeOptions = LoadOptions & AbortOptions;
export const NODE_KEYS = ['workletUrl', 'signal'];

/** What each context has loaded or is loading, by the kind of processor. A hosted file brings every kind. */
const loads = new WeakMap<BaseAudioContext, Map<string, Promise<void>>>();
const EVERY_KIND = '*';

/** Kept for the page's life: under one address, the browser compiles a script once for all contexts. */
const addresses = new WeakMap<WorkletScript, string>();

function addressOf(script: WorkletScript): string {
  const url = addresses.get(script) ?? URL.createObjectURL(new Blob([...script.parts], { type: 'text/javascript' }));
  addresses.set(script, url);
  return url;
}

async function addModule(worklet: AudioWorklet, script: WorkletScript, workletUrl: string | undefined): Promise<void> {
  try {
    // Chromium loads no `blob:` worklet into a page that has no origin, such as one from `file:`.
    await (workletUrl
      ? worklet.addModule(workletUrl)
      : worklet
          .addModule(addressOf(script))
          .catch(() => worklet.addModule(`data:text/javascript,${encodeURIComponent(script.parts.join(''))}`)));
  } catch (cause) {
    const advice = workletUrl
      ? `Check that workletUrl, ${workletUrl}, serves the file rephase/worklet as JavaScript, and that the page's Content-Security-Policy allows it.`
      : 'If the page has a Content-Security-Policy, add blob: to its script-src, or host the file rephase/worklet and pass its address as workletUrl.';
    throw new Error(`Rephase could not load its worklet. ${advice}`, { cause });
  }
}

export function checkOpen(context: BaseAudioContext): void {
  if (context.state === 'closed') throw new Error('context is closed');
}

/** Loads a processor into a context, once. A failed load can be tried again. */
export async function loadWorklet(
  context: BaseAudioContext,
  script: WorkletScript,
  { workletUrl }: LoadOptions,
): Promise<void> {
  const given: unknown = workletUrl;
  if (given !== undefined && !(given instanceof URL) && (typeof given !== 'string' || given === '')) {
    throw new TypeError(`workletUrl must be a URL or a string that holds one, not ${describe(given)}`);
  }
  checkOpen(context);
  const worklet = context.audioWorklet as AudioWorklet | undefined;
  if (!worklet)
    throw new Error(
      'Rephase needs an AudioWorklet, which browsers offer only to secure pages. Use https or localhost.',
    );
  const kinds = loads.get(context) ?? new Map<string, Promise<void>>();
  const kind = workletUrl || kinds.has(EVERY_KIND) ? EVERY_KIND : script.kind;
  const load = kinds.get(script.kind) ?? kinds.get(kind) ?? addModule(worklet, script, workletUrl?.toString());
  if (!kinds.has(script.kind)) loads.set(context, kinds.set(kind, load));
  try {
    await load;
  } catch (error) {
    forgetWorklet(context);
    throw error;
  } finally {
    // If it closed meanwhile, that is the reason to give.
    checkOpen(context);
  }
}

/** Forgets a context's loads, after one failed or was of the wrong file. Loading a processor again does no harm. */
export function forgetWorklet(context: BaseAudioContext): void {
  loads.delete(context);
}
