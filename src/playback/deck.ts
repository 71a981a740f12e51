// The typed side of a player's kernels, which keep its playhead, its fades and its trail. src/kernels/playback/ has them.
import type { Settings } from '../engine/controls.js';
import { Core, type Role } from '../engine/core.js';
import type { Plan } from '../engine/plan/plan.js';
import type { CueableSource } from '../engine/source.js';
import { Panel, TRAIL, type Points } from '../generated/playback-boundary.js';
import type { Kernels } from '../generated/playback-kernels.js';
import type { PackedMaps } from './maps/maps.js';

/** All that a player is built from, besides its sound. It survives `postMessage`. */
export interface PlayerConfig {
  module: WebAssembly.Module;
  playbackModule: WebAssembly.Module;
  plan: Plan;
  settings: Settings;
  /** The length of the fade at a cut, in seconds. */
  fade: number;
}

/** A point is two doubles. It is copied as 16-bit integers, which allocate nothing. */
const POINT_HALVES = 8;
const NO_POINTS = new Uint16Array(0);

/** The decks in one memory share an instance of the kernels, so its calls go to whichever is being made, or is running. */
const now: { reserve: ((bytes: number) => number) | null; running: Deck | null } = { reserve: null, running: null };

const HOST = {
  reserve: (bytes: number) => now.reserve?.(bytes),
  fetchPoint: (address: number, index: number) => now.running?.fetchPoint(address, index),
};

/** A player's core, and the kernels that work beside it. */
export class Deck {
  readonly core: Core;
  readonly plan: Plan;
  readonly panel: Panel;
  /** See `TRAIL`. */
  readonly trail: Float64Array;
  #kernels!: Kernels;
  #address = 0;
  #timeMap: Uint16Array = NO_POINTS;
  #pitchMap: Uint16Array = NO_POINTS;
  #lowestBend = 0;

  constructor(
    { module, playbackModule, plan, settings, fade }: PlayerConfig,
    readonly outputRate: number,
    role: Pick<Role, 'oneWay' | 'block'>,
  ) {
    const extend: Role['extend'] = (space, port) => {
      this.#kernels = space.guest(playbackModule, { name: 'playback', host: HOST }) as Kernels;
      now.reserve = (bytes) => space.reserve(bytes);
      try {
        this.#address = this.#kernels.make(port.address, plan.channels, plan.sampleRate, outputRate);
      } finally {
        now.reserve = null;
      }
    };
    const outputRatio = outputRate / plan.sampleRate;
    this.core = new Core(module, plan, settings, { ...role, holder: 'player', outputRatio, extend });
    this.plan = plan;
    const { buffer } = this.core.memory.floats;
    this.panel = new Panel(buffer, this.#address);
    this.trail = new Float64Array(buffer, this.panel.trail, TRAIL);
    this.panel.fade.cut = Math.round(fade * outputRate);
  }

  /** The kernels, ready for a call. Each takes the panel's address first. */
  get kernels(): Kernels {
    now.running = this;
    return this.#kernels;
  }

  /** Between blocks. */
  setMaps({ timeMap, pitchMap }: PackedMaps): void {
    const take = (points: Points, packed: Float64Array | null): Uint16Array => {
      points.count = packed ? packed.length / 2 : 0;
      return packed ? new Uint16Array(packed.buffer) : NO_POINTS;
    };
    // The frames that are made ahead lie where the old time map had them.
    if (timeMap || this.#timeMap !== NO_POINTS) this.panel.head.stale = true;
    this.#timeMap = take(this.panel.timeMap, timeMap);
    this.#pitchMap = take(this.panel.pitchMap, pitchMap?.points ?? null);
    this.#lowestBend = pitchMap?.lowest ?? 0;
    this.core.port.placement.bends ||= pitchMap !== null;
  }

  /** Starts the engine afresh. Only then does its window suit a new pitch map, since the pitch wavers while it changes. */
  cue(source: CueableSource, index: number): void {
    const { placement } = this.core.port;
    placement.bends = this.#pitchMap !== NO_POINTS;
    placement.lowestBend = this.#lowestBend;
    this.core.cue(source, index);
  }

  fetchPoint(address: number, index: number): void {
    const { halves } = this.core.memory;
    const map = address === this.panel.timeMap.address ? this.#timeMap : this.#pitchMap;
    for (let i = 0; i < POINT_HALVES; i++) halves[(address >> 1) + i] = map[POINT_HALVES * index + i];
  }

  /** Gives back the memory. Nothing may be called afterwards. */
  release(): void {
    this.core.release();
    if (now.running === this) now.running = null;
  }
}
