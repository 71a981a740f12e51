import { checkInteger, checkKeys, checkNumber, describe } from '../runtime/check.js';
import type { LoadOptions } from '../nodes/link/load.js';
import type { ProbePlan } from './probe.js';
import type { LatencyTrial } from './result.js';

/**
 * A native node, one of standardized-audio-context, or Tone's.
 *
 * @inline
 */
interface AnyNode {
  /** The context that the node belongs to. */
  readonly context: object;
  /** How many inputs the node has. */
  readonly numberOfInputs: number;
}

/**
 * Nodes that you have connected, by their two ends.
 *
 * @inline
 */
interface Chain {
  /** The first node, into which the probe is played. */
  input: AnyNode;
  /** The last node, from which the probe is recorded. */
  output: AnyNode;
}

/** Options of `measureLatency`. The probe is the short test sound that it plays and listens for. */
export interface LatencyOptions extends LoadOptions {
  /** A node, or the two ends of a chain that you have connected. Default: none, which measures the round trip from the speaker to the microphone. */
  through?: AnyNode | Chain;
  /**
   * Where the round trip ends. Default: the system's microphone, opened for the measurement and closed after it. Your
   * own is left open. Turn its `voiceProcessing` off, because echo cancellation removes the probe.
   */
  microphone?: AnyNode;
  /** Where the round trip starts. Default: the context's destination. */
  speaker?: AnyNode;
  /** How many probes to play, 3 to 32. Default 7. Each takes `maxLatency` and about 0.35 s more. */
  trials?: number;
  /** The longest delay to listen for, 0.05 to 5 seconds. Default 0.5 through a node, and 1 for the round trip. */
  maxLatency?: number;
  /** The probe's peak, 0.001 to 1. Default 0.25. */
  level?: number;
  /** Ends the measurement, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called after each trial, with its index from 0. */
  onTrial?: (trial: LatencyTrial, index: number) => void;
}

export interface Plan extends ProbePlan {
  /** Takes the probe. */
  entry: AudioNode;
  /** Gives it back. Null if a microphone is yet to be opened. */
  exit: AudioNode | null;
}

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** The node at one end of a Tone node or a chain, both of which nest through `input` and `output`. */
function endOf(name: string, value: unknown, end: 'input' | 'output', context: BaseAudioContext): AudioNode {
  let inner = value;
  while (isObject(inner) && end in inner && Reflect.get(inner, end) !== inner) inner = Reflect.get(inner, end);
  const node = inner as AudioNode;
  if (
    !isObject(inner) ||
    !('connect' in inner) ||
    !(node[end === 'input' ? 'numberOfInputs' : 'numberOfOutputs'] > 0)
  ) {
    const chain = name === 'through' ? ', or { input, output } of a chain' : '';
    throw new TypeError(`${name} must be an audio node with an ${end}${chain}, not ${describe(value)}`);
  }
  if (node.context !== context) throw new TypeError(`${name} must belong to context, not to another one`);
  return node;
}

function readEnds(
  { through, microphone, speaker }: LatencyOptions,
  context: BaseAudioContext,
): Omit<Plan, keyof ProbePlan> {
  if (through === undefined) {
    if ('startRendering' in context) throw new TypeError('through is needed: an offline context has no round trip');
    return {
      entry: speaker === undefined ? context.destination : endOf('speaker', speaker, 'input', context),
      exit: microphone === undefined ? null : endOf('microphone', microphone, 'output', context),
    };
  }
  if (microphone !== undefined || speaker !== undefined) {
    throw new TypeError('microphone and speaker are for the round trip, and must be left out with through');
  }
  return { entry: endOf('through', through, 'input', context), exit: endOf('through', through, 'output', context) };
}

export function readPlan(options: LatencyOptions, context: BaseAudioContext): Plan {
  const known = [
    'through',
    'microphone',
    'speaker',
    'trials',
    'maxLatency',
    'level',
    'signal',
    'onTrial',
    'workletUrl',
  ];
  if (isObject(options) && 'connect' in options) throw new TypeError('options must be { through: node }, not the node');
  checkKeys('options', options, known);
  const { trials = 7, maxLatency = options.through ? 0.5 : 1, level = 0.25 } = options;
  const onTrial: unknown = options.onTrial;
  if (onTrial !== undefined && typeof onTrial !== 'function') {
    throw new TypeError(`onTrial must be a function, not ${describe(onTrial)}`);
  }
  return {
    trials: checkInteger('trials', trials, 3, 32),
    maxLatency: checkNumber('maxLatency', maxLatency, 0.05, 5),
    level: checkNumber('level', level, 0.001, 1),
    ...readEnds(options, context),
  };
}
