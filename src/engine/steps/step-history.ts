import { UNSET_FRACTION } from '../../runtime/fraction.js';
import type { Hop } from '../hop.js';
import type { Plan } from '../plan/plan.js';

/** The output eases into a new step, so it is told this much early. */
const EASING_HOPS = 0.15;

/**
 * Follows the input's step to the output, so that the pitch is right while the step moves. Sound first travels through
 * the signal to a frame's centre, at the source's pace, and then waits in that frame for a fixed number of hops.
 */
export class StepHistory {
  /** Oldest first. A frame's frequencies are measured between its centre and a hop before, so that is where it starts. */
  private readonly ofSamples: Float32Array;
  /** Oldest first. What is heard next lies between the first two, and the second has this share of it. Over 1, it lies beyond. */
  private readonly ofFrames: Float32Array;
  private readonly share: number;
  private last = UNSET_FRACTION;
  private empty = true;

  constructor({ future, before, hop, lookAhead }: Plan) {
    this.ofSamples = new Float32Array(future + hop / 2);
    const hops = lookAhead + before / hop - 1 - EASING_HOPS;
    this.ofFrames = new Float32Array(Math.max(0, Math.floor(hops)) + 2);
    this.share = this.ofFrames.length - 1 - hops;
  }

  reset(): void {
    this.empty = true;
  }

  follow(hop: Hop): void {
    const { ofSamples, ofFrames } = this;
    const made = this.empty ? ofSamples.length : Math.min(hop.made, ofSamples.length);
    ofSamples.copyWithin(0, made);
    // A frame blurs the stairs of a moving step into a slope, so each stair is stored as its part of that slope.
    const slope = this.empty || made === 0 ? 0 : (hop.inStep - this.last) / made;
    for (let i = 0; i < made; i++) ofSamples[ofSamples.length - made + i] = hop.inStep + slope * (i - made / 2);
    this.last = hop.inStep;
    ofFrames.copyWithin(0, 1);
    for (let i = this.empty ? 0 : ofFrames.length - 1; i < ofFrames.length; i++) ofFrames[i] = ofSamples[0];
    hop.heardInStep = ofFrames[0] + this.share * (ofFrames[1] - ofFrames[0]);
    this.empty = false;
  }
}
