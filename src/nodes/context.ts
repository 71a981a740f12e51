// The three kinds of context, told apart by shape so that neither wrapper library is needed to compile or to run.

/** A native context, one of standardized-audio-context, or Tone's; live or offline. */
export interface AnyContext {
  readonly sampleRate: number;
  readonly currentTime: number;
  createGain(): { readonly gain: object };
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

export type NodeMaker = (name: string, options: AudioWorkletNodeOptions) => AudioWorkletNode;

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

async function standardizedNodeClass(): Promise<typeof AudioWorkletNode> {
  // In a try block, a bundler takes a missing optional peer for a warning.
  try {
    const { AudioWorkletNode } = await import('standardized-audio-context');
    return AudioWorkletNode as unknown as typeof globalThis.AudioWorkletNode;
  } catch (cause) {
    throw new Error(
      'context is not a native one, and standardized-audio-context, which would serve it, could not be imported',
      { cause },
    );
  }
}

export async function nodeMaker(context: AnyContext): Promise<NodeMaker> {
  if (isTone(context)) return (name, options) => context.createAudioWorkletNode(name, options);
  // By its tag, so that a context from another frame counts too.
  const native = String(Reflect.get(context, Symbol.toStringTag)).endsWith('AudioContext');
  const NodeClass = native ? AudioWorkletNode : await standardizedNodeClass();
  return (name, options) => new NodeClass(rawContext(context), name, options);
}
