/** What neither `live` nor `skipPauses` uses up, besides the latency. */
const LEAST_SECONDS = 0.25;
/** How long the stream is watched before the reserve shrinks. It is longer than the gaps between any writer's chunks. */
const CALM_SECONDS = 4;

/** How much unheard sound a stream holds on to against late chunks. Lengths are in the stream's frames. */
export class Reserve {
  /** What underruns have added. */
  #extra = 0;
  /** The least that was to spare lately, and the frames of that time. */
  #lowest = Infinity;
  #watched = 0;

  constructor(
    private readonly sampleRate: number,
    private readonly latencyFrames: number,
  ) {}

  get frames(): number {
    return this.latencyFrames + LEAST_SECONDS * this.sampleRate + this.#extra;
  }

  get isRaised(): boolean {
    return this.#extra > 0;
  }

  /** After an underrun, which left a gap of this length. */
  grow(frames: number): void {
    this.#extra += frames;
    this.#watchAfresh();
  }

  reset(): void {
    this.#extra = 0;
    this.#watchAfresh();
  }

  /** Says that `frames` have passed with `spare` more in hand than playing needs. Half of what was never needed is given up. */
  watch(frames: number, spare: number): void {
    this.#lowest = Math.min(this.#lowest, spare);
    this.#watched += frames;
    if (this.#watched < CALM_SECONDS * this.sampleRate) return;
    this.#extra = Math.max(0, this.#extra - Math.max(0, this.#lowest / 2));
    this.#watchAfresh();
  }

  #watchAfresh(): void {
    this.#lowest = Infinity;
    this.#watched = 0;
  }
}
