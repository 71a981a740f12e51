import { UNSET_FRACTION } from '../../runtime/fraction.js';
import type { Hop } from '../hop.js';
import type { Frame } from '../memory/buffers.js';
import type { Memory } from '../memory/memory.js';
import type { Plan } from '../plan/plan.js';
import type { Period } from './period.js';

/** A frame goes from unvoiced to voiced between these clarities. */
const VOICED_FROM = 0.3;
const VOICED_TO = 0.6;
/** Between these pitches a voice's pulses come too fast to be heard, and the step fades out. */
const PULSES_FADE_HZ = 250;
const PULSES_GONE_HZ = 330;
/** The common time is found from this many harmonics, and given to the regions up to this frequency. */
const SEARCHED_HARMONICS = 12;
const PULLED_HZ = 8000;

/** Under 'auto', frames of at least this clarity give evidence, which is kept for about this long. */
const EVIDENCE_CLARITY = 0.6;
const EVIDENCE_SECONDS = 0.4;
/** The sound goes from music to voice between these means of the evidence. */
const VOICE_FROM = 0.3;
const VOICE_TO = 0.5;
const FIT_FROM = 0.6;
const FIT_TO = 0.9;
const CLARITY_FROM = 0.85;
const CLARITY_TO = 0.97;

/** Keeps a voice's harmonics in step, so that they still add up to a pulse in every period (Röbel 2010). */
export class Pulse {
  /** Under 'auto': decaying sums of the evidence for one voice, and of its weight. */
  private evidence = UNSET_FRACTION;
  private weight = UNSET_FRACTION;

  constructor(
    private readonly memory: Memory,
    private readonly plan: Plan,
    private readonly period: Period,
  ) {}

  reset(hop: Hop): void {
    this.evidence = this.weight = hop.voiced = 0;
  }

  run(hop: Hop, frame: Frame): void {
    const { kernels } = this.memory;
    const { size, sampleRate, material } = this.plan;
    const low = (PULSES_GONE_HZ - this.period.band.hz) / (PULSES_GONE_HZ - PULSES_FADE_HZ);
    const voiced = Math.min(1, low, (hop.clarity - VOICED_FROM) / (VOICED_TO - VOICED_FROM));
    hop.voiced = material === 'music' ? 0 : Math.max(0, voiced);
    if (material === 'auto') this.judge(hop);
    if (hop.voiced === 0 || hop.unchanged) return;

    const last = frame.bins - 1;
    const time = kernels.commonTime(hop.period, Math.min(last, (SEARCHED_HARMONICS * size) / hop.period) | 0);
    const top = Math.min(last, (PULLED_HZ * hop.inStep * size) / sampleRate) | 0;
    kernels.pullAngles(time, top, hop.voiced, (this.plan.hop / hop.distance) ** 2);
  }

  private judge(hop: Hop): void {
    if (hop.clarity > EVIDENCE_CLARITY) {
      const kept = 1 - Math.min(1, hop.staged / this.plan.sampleRate / EVIDENCE_SECONDS);
      const fit = Math.max(0, Math.min(1, (this.period.fit - FIT_FROM) / (FIT_TO - FIT_FROM)));
      const clear = Math.max(0, Math.min(1, (hop.clarity - CLARITY_FROM) / (CLARITY_TO - CLARITY_FROM)));
      this.evidence = kept * this.evidence + fit * clear;
      this.weight = kept * this.weight + 1;
    }
    hop.voiced *= Math.max(
      0,
      Math.min(1, (this.evidence / (this.weight + 1e-9) - VOICE_FROM) / (VOICE_TO - VOICE_FROM)),
    );
  }
}
