// The two ways in which a part of a file is played: from memory, or streamed from the worker.
import { createPlayer, type PlayerNode, type StreamPlayerNode } from 'rephase';
import type { OpenFile } from '../media/client.js';
import { applyTimbre } from '../shared/audio.js';
import { clamp } from '../shared/numbers.js';
import { durationOf, rangeOf, soundOf, type Settings, type Span } from './settings.js';

/** Of all channels together: 95 s of stereo at 44.1 kHz. */
const MOST_SAMPLES = 2 ** 23;
/** Seconds that are held beyond what is needed, so that a loop's edges can move and a scrub can go on. */
const MARGIN = 3;
/** Seconds on each side of a place that a freeze may hear. */
const FREEZE_REACH = 0.25;
/** A stream's ring, in seconds of the file: one second at the highest speed. */
const BUFFERED = 4;
/** A stream's default starts sooner, but puts low chords out of tune. The worker fills this much at once. */
const STREAM_LATENCY = 0.12;

/** What should be heard. */
export interface Order {
  settings: Settings;
  span: Span;
  looped: boolean;
  position: number;
  /** Whether `position` is a new place, and not just where the sound has got to. */
  jumps: boolean;
}

export interface Voice {
  readonly node: PlayerNode | StreamPlayerNode;
  /** In seconds of the file. */
  readonly position: number;
  /** Whether it can carry out an order. If not, another voice must take over. */
  suits(order: Order): boolean;
  obey(order: Order): Promise<void>;
}

function apply(node: Voice['node'], { rate, skipPauses, preservePitch, ...timbre }: ReturnType<typeof soundOf>): void {
  applyTimbre(node, timbre);
  node.rate.value = rate;
  if (node.skipPauses !== skipPauses) node.skipPauses = skipPauses;
  if (node.preservePitch !== preservePitch) node.preservePitch = preservePitch;
}

const widen = ({ start, end }: Span, by: number, file: OpenFile): Span => ({
  start: Math.max(0, start - by),
  end: Math.min(durationOf(file), end + by),
});

const needOf = ({ settings, span, position }: Order, file: OpenFile): Span =>
  settings.frozen ? widen({ start: position, end: position }, FREEZE_REACH, file) : span;

/** A player's `material` is fixed when it is made. */
const isSameMaterial = (a: Order, b: Order): boolean => a.settings.material === b.settings.material;

/** Loops without a gap, and seeks, turns round and freezes at once. */
async function openClip(context: AudioContext, file: OpenFile, held: Span, first: Order): Promise<Voice> {
  const { sampleRate } = file;
  const range = rangeOf(held, file);
  const { channels } = await file.worker.ask('read', range);
  const node = await createPlayer(context, { buffer: channels, sampleRate, ...soundOf(first.settings) });
  const origin = range.from / sampleRate;
  const local = (seconds: number): number => clamp(seconds - origin, 0, node.duration);
  let loopSet = 'false';
  return {
    node,
    get position() {
      return origin + node.position;
    },
    suits(order) {
      const { start, end } = needOf(order, file);
      return start >= held.start && end <= held.end && isSameMaterial(order, first);
    },
    async obey({ settings, span, looped, position, jumps }) {
      apply(node, soundOf(settings));
      const loop = looped && !settings.frozen && { start: local(span.start), end: local(span.end) };
      if (loopSet !== (loopSet = JSON.stringify(loop))) await node.setLoop(loop);
      if (jumps) await node.start(0, local(position));
    },
  };
}

/** Plays once, from the order's position to the end of its span, in constant memory. */
async function openStream(context: AudioContext, file: OpenFile, first: Order, onError: (error: unknown) => void) {
  const { sampleRate, channels } = file;
  const { reversed } = first.settings;
  const goalOf = ({ span }: Order): number => (reversed ? span.start : span.end);
  // The worker reverses the sound, so the stream always runs forwards.
  const forwards = (settings: Settings) => soundOf({ ...settings, reversed: false });
  const options = { stream: true, sampleRate, channels, maxBuffered: BUFFERED, latency: STREAM_LATENCY } as const;
  const node = await createPlayer(context, { ...options, ...forwards(first.settings) });
  const range = rangeOf({ ...first.span, [reversed ? 'end' : 'start']: first.position }, file);
  file.worker.ask('feed', { stream: node.stream, range, reversed }, { transfer: [node.stream.port] }).catch(onError);
  return {
    node,
    get position() {
      return first.position + (reversed ? -1 : 1) * node.position;
    },
    suits: (order) =>
      !order.jumps &&
      order.settings.reversed === reversed &&
      goalOf(order) === goalOf(first) &&
      isSameMaterial(order, first),
    async obey({ settings, jumps }) {
      apply(node, forwards(settings));
      if (jumps) await node.start();
    },
  } satisfies Voice;
}

/** A voice that suits `order`. It is silent until it obeys one that jumps. `onError` hears if the file fails later. */
export function openVoice(context: AudioContext, file: OpenFile, order: Order, onError: (error: unknown) => void) {
  const fits = ({ start, end }: Span): boolean => (end - start) * file.sampleRate * file.channels <= MOST_SAMPLES;
  const held = [{ start: 0, end: durationOf(file) }, widen(needOf(order, file), MARGIN, file)].find(fits);
  return held ? openClip(context, file, held, order) : openStream(context, file, order, onError);
}
