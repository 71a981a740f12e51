import type { Hop } from '../hop.js';
import type { Frame } from '../memory/buffers.js';
import type { Memory } from '../memory/memory.js';
import type { Plan } from '../plan/plan.js';
import type { Period } from './period.js';
import { VoiceJudge } from './voice-judge.js';

/** A frame goes from unvoiced to voiced between these clarities. */
const VOICED_FROM = 0.3;
const VOICED_TO = 0.6;
/** Between these pitches a voice's pulses come too fast to be heard, and the step fades out. */
const PULSES_FADE_HZ = 250;
const PULSES_GONE_HZ = 330;
/** The common time is found from this many harmonics, and given to the regions up to this frequency. */
const SEARCHED_HARMONICS = 12;
const PULLED_HZ = 5500;

/** Keeps a voice's harmonics in step, so that they still add up to a pulse in every period (Röbel 2010). */
export class Pulse {
  private readonly judge: VoiceJudge;

  constructor(
    private readonly memory: Memory,
    private readonly plan: Plan,
    private readonly period: Period,
  ) {
    this.judge = new VoiceJudge(plan, period);
  }

  reset(hop: Hop): void {
    this.judge.reset();
    hop.voiced = 0;
  }

  run(hop: Hop, frame: Frame): void {
    const { kernels } = this.memory;
    const { size, sampleRate, material } = this.plan;
    const low = (PULSES_GONE_HZ - this.period.band.hz) / (PULSES_GONE_HZ - PULSES_FADE_HZ);
    const voiced = Math.min(1, low, (hop.clarity - VOICED_FROM) / (VOICED_TO - VOICED_FROM));
    hop.voiced = material === 'music' ? 0 : Math.max(0, voiced);
    if (material === 'auto') this.judge.run(hop);
    if (hop.voiced === 0 || hop.unchanged) return;

    const last = frame.bins - 1;
    const time = kernels.commonTime(hop.period, Math.min(last, (SEARCHED_HARMONICS * size) / hop.period) | 0);
    const top = Math.min(last, (PULLED_HZ * hop.inStep * size) / sampleRate) | 0;
    kernels.pullAngles(time, top, hop.voiced, (this.plan.hop / hop.distance) ** 2);
  }
}
