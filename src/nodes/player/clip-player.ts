import { engineModule } from '../../engine/module.js';
import { createPlan } from '../../engine/plan/plan.js';
import { playerWorklet } from '../../generated/worklet.js';
import type { Cue } from '../../playback/cues.js';
import { buffersOf, packMaps, refusePausesWithTimeMap, type Maps, type PackedMaps } from '../../playback/maps/maps.js';
import { playbackModule } from '../../playback/module.js';
import { checkKeys, checkNumber } from '../../runtime/check.js';
import { nextTask } from '../../runtime/job.js';
import { refuseWrites } from '../../runtime/refuse-writes.js';
import { nativeContext, type AnyContext } from '../link/context.js';
import { loadWorklet } from '../link/load.js';
import { Conductor } from './conductor.js';
import { openPlayer, type PlayerBase } from './open-player.js';
import { clipAdvice } from './player-advice.js';
import {
  CLIP_KEYS,
  checkPlace,
  commonKeys,
  readClip,
  readCommonOptions,
  readLoop,
  type LoopOption,
  type PlayerOptions,
} from './player-options.js';
import { holdClip } from './shared-clip.js';

interface ClipControls {
  /** The clip's length in seconds. */
  readonly duration: number;
  /**
   * Plays from `offset` seconds into the clip, or else from where it was paused. The first sample sounds exactly at
   * `when`. It ends after `duration` seconds of the clip, counting every pass of a loop. By default it plays to the
   * end.
   *
   * Without an `offset`, a sound that is playing plays on. A `duration` of 1 lasts two seconds at `rate` 0.5, as for an
   * AudioBufferSourceNode, and after a pause or a seek the rest of it is played. If the rate leaps up just before it
   * ends, the sound runs on for what is left of its fade.
   */
  start(when?: number, offset?: number, duration?: number): Promise<void>;
  /** Moves to `offset` seconds at `when`, playing or not. */
  seek(offset: number, when?: number): Promise<void>;
  /**
   * Changes the loop at once. The node fires `loop` at the end of each pass. That is at most once in each audio block,
   * and at the loop's start when playing backwards. A seek or a new loop that leaves the player past the loop takes it
   * into the loop. A player that turns round before it has reached its loop plays away from it.
   */
  setLoop(loop: LoopOption): Promise<void>;
  /** Replaces both maps at once, playing or not, and keeps the place. A map that is left out is removed. */
  setMaps(maps: Maps): Promise<void>;
}

/**
 * A node that plays a clip. It fires `ended` after the last sample, and `loop` at the end of each pass of its loop.
 *
 * @interface
 */
export type PlayerNode<Context extends AnyContext = BaseAudioContext> = PlayerBase<Context> & ClipControls;

/**
 * A clip's player, with what the Tone classes need besides.
 * @internal
 */
export interface ClipPlayer {
  node: PlayerNode;
  /** Sends any cue, unchecked. */
  send: (cue: Cue) => Promise<void>;
  /** Makes another player of the clip as it was, while this one lasts. This one must have no maps. */
  twin(): Promise<ClipPlayer>;
}

/**
 * The commands of an `eager` player go out at once. Tone schedules ahead, and may keep its thread busy until after that time.
 * @internal
 */
export async function openClipPlayer(context: AnyContext, options: PlayerOptions, eager = false): Promise<ClipPlayer> {
  checkKeys('options', options, [...commonKeys(), ...CLIP_KEYS]);
  // All is read now, so that a bad option is refused before a long copy, and a later change to `options` has no effect.
  const clip = readClip(options, context.sampleRate);
  const { length, sampleRate, channels } = clip;
  const loop = readLoop(options.loop === undefined ? false : options.loop, length, sampleRate);
  const common = readCommonOptions(options);
  const readMaps = (maps: Maps, skipsPauses: boolean): PackedMaps => {
    const packed = packMaps(maps, length, sampleRate);
    return packed.timeMap && skipsPauses ? refusePausesWithTimeMap() : packed;
  };
  const firstMaps = readMaps(options, common.settings.skipPauses !== false);
  const place = (offset: number): number => checkPlace('offset', offset, length, sampleRate);
  const conductor = Conductor.of(nativeContext(context));

  async function open(key: string): Promise<ClipPlayer> {
    const release = conductor.hold(key, () => Promise.reject(new Error('The clip is disposed')));
    let maps = firstMaps;
    const { link, node, cue } = await openPlayer(context, common, {
      sampleRate,
      channels,
      eager,
      allow: ({ name, value }) => name === 'skipPauses' && value && maps.timeMap && refusePausesWithTimeMap(),
    }).catch((error: unknown) => {
      release();
      throw error;
    });
    link.onEnd.push(release);
    await conductor.supply(key);
    await Promise.all([
      link.first({ type: 'clip', key }),
      link.first({ type: 'maps', maps }, buffersOf(maps)),
      loop && link.first({ type: 'cue', cue: { action: 'loop', frame: 0, loop } }),
    ]);
    const controls: ClipControls = {
      duration: length / sampleRate,
      start: async (when, offset, duration) =>
        cue('start', when, {
          offset: offset === undefined ? undefined : place(offset),
          duration: duration === undefined ? undefined : checkNumber('duration', duration, 0),
        }),
      seek: async (offset, when) => cue('seek', when, { offset: place(offset) }),
      setLoop: async (next) => cue('loop', 0, { loop: readLoop(next, length, sampleRate) }),
      async setMaps(next) {
        checkKeys('maps', next, ['timeMap', 'pitchMap']);
        maps = readMaps(next, node.skipPauses);
        await link.send({ type: 'maps', maps }, buffersOf(maps));
      },
    };
    const player = Object.assign(node, controls);
    refuseWrites(player, clipAdvice());
    return { node: player, send: (cue) => link.send({ type: 'cue', cue }), twin: () => open(key) };
  }

  // Copied here and then moved, so that the audio thread copies nothing. Meanwhile the worklet loads, and the plan is
  // made in a task of its own and kept for later.
  const loading = loadWorklet(nativeContext(context), playerWorklet, common);
  const planning = nextTask().then(() => createPlan(sampleRate, channels, common.fixed));
  const holding = holdClip(conductor, clip, common.signal);
  try {
    const [{ key }] = await Promise.all([holding, loading, engineModule(), playbackModule(), planning]);
    return await open(key);
  } finally {
    holding.then(({ release }) => release()).catch(() => undefined);
  }
}
