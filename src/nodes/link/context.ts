// The three kinds of context, told apart by shape so that neither wrapper library is needed to compile or to run.
import { checkNumber } from '../../runtime/check.js';
import { createNativeNode } from './native.js';
import { createStandardizedNode, wrappedContext } from './standardized.js';

/** A native context, one of standardized-audio-context, or Tone's; live or offline. */
export interface AnyContext {
  /** In hertz. */
  readonly sampleRate: number;
  /** In seconds. */
  readonly currentTime: number;
  /** Only its type matters: it tells which kind of node and parameter the context has. */
  createGain(): {
    /** An AudioParam of the context's own kind. */
    readonly gain: object;
  };
}

type GainOf<Context extends AnyContext> = ReturnType<Context['createGain']>;

/** The context's own kind of AudioParam. */
export type ParamOf<Context extends AnyContext> = GainOf<Context>['gain'];

/** The context's own kind of node, which connects to its others without a cast. */
export type NodeOf<Context extends AnyContext> =
  GainOf<Context> extends GainNode ? AudioWorkletNode : Omit<GainOf<Context>, 'gain'>;

interface ToneContext {
  readonly rawContext: BaseAudioContext;
  createAudioWorkletNode(name: string, options: AudioWorkletNodeOptions): AudioWorkletNode;
}

function isTone(context: object): context is ToneContext {
  return 'rawContext' in context && 'createAudioWorkletNode' in context;
}

/** The context under Tone's, or else the context itself. A standardized-audio-context one acts like a native one. */
export function rawContext(context: AnyContext): BaseAudioContext {
  const value: unknown = context;
  if (typeof value !== 'object' || value === null || !('createGain' in value)) {
    throw new TypeError("context must be an AudioContext, an OfflineAudioContext or Tone's context");
  }
  return isTone(value) ? value.rawContext : (value as BaseAudioContext);
}

/** The browser's own context under any wrapper. It loads worklets unchanged, and so under any policy that allows them. */
export function nativeContext(context: AnyContext): BaseAudioContext {
  const raw = rawContext(context);
  return wrappedContext(raw) ?? raw;
}

/** The frames that a context will render: Infinity, unless it is offline. */
export function lengthOf(context: AnyContext): number {
  return (nativeContext(context) as Partial<OfflineAudioContext>).length ?? Infinity;
}

/** The frame of a time that a user gives as `when`. */
export const frameOf = (context: AnyContext, when: number): number =>
  Math.round(checkNumber('when', when, 0) * context.sampleRate);

/** Makes a node of the context's own kind. */
export function createNode(context: AnyContext, name: string, options: AudioWorkletNodeOptions): AudioWorkletNode {
  const raw = rawContext(context);
  // By its tag, so that a context from another frame counts too.
  const native = String(Reflect.get(raw, Symbol.toStringTag)).endsWith('AudioContext');
  if (native) return createNativeNode(raw, name, options);
  return isTone(context) ? context.createAudioWorkletNode(name, options) : createStandardizedNode(raw, name, options);
}
