import WaveSurfer from 'wavesurfer.js';
import Regions from 'wavesurfer.js/plugins/regions';
import { durationOf, type Sound } from '../shared/clip.js';
import { element } from '../shared/dom.js';
import type { Span } from './settings.js';

const PEAKS = 4000;
const REGION = { color: 'rgb(124 212 242 / 0.18)' };

export interface WaveformEvents {
  onSeek: (seconds: number) => void;
  onLoop: (loop: Span) => void;
}

/** The largest sample of any channel in each of PEAKS slices. In a short sound the slices overlap. */
function peaksOf({ channels }: Sound): Float32Array {
  const step = channels[0].length / PEAKS;
  return Float32Array.from({ length: PEAKS }, (_, slice) => {
    let peak = 0;
    for (const samples of channels) {
      const end = Math.min(samples.length, (slice + 1) * step);
      for (let i = Math.floor(slice * step); i < end; i++) peak = Math.max(peak, Math.abs(samples[i]));
    }
    return peak;
  });
}

/** A picture of a sound, to click and drag on. wavesurfer.js only draws: it is given no audio. */
export class Waveform {
  readonly element = element('div', { className: 'waveform plot', role: 'img', ariaLabel: 'Waveform' });
  private readonly regions = Regions.create();
  private readonly surfer: WaveSurfer;
  private readonly duration: number;
  private placing = false;

  constructor(parent: HTMLElement, sound: Sound, { onSeek, onLoop }: WaveformEvents) {
    parent.append(this.element);
    this.duration = durationOf(sound);
    const peaks = peaksOf(sound);
    const colour = (name: string): string => getComputedStyle(parent).getPropertyValue(name);
    this.surfer = WaveSurfer.create({
      container: this.element,
      peaks: [peaks],
      duration: this.duration,
      height: 'auto',
      barHeight: 0.9 / Math.min(1, Math.max(...peaks) || 1),
      barWidth: 2,
      barGap: 1,
      barMinHeight: 1,
      waveColor: colour('--edge'),
      progressColor: colour('--accent'),
      cursorColor: colour('--text'),
      cursorWidth: 2,
      plugins: [this.regions],
    });
    this.surfer.on('interaction', onSeek);
    this.regions.enableDragSelection(REGION);
    const report = ({ start, end }: Span): void => {
      if (!this.placing) onLoop({ start, end });
    };
    this.regions.on('region-created', report);
    this.regions.on('region-updated', (region) => report(region));
  }

  showPosition(seconds: number): void {
    this.surfer.getRenderer().renderProgress(seconds / this.duration);
  }

  showLoop(loop: Span | false): void {
    const all = this.regions.getRegions();
    const kept = loop ? all.at(-1) : undefined;
    for (const region of all) if (region !== kept) region.remove();
    if (!loop) return;
    this.placing = true;
    if (kept) kept.setOptions(loop);
    else this.regions.addRegion({ ...REGION, ...loop });
    this.placing = false;
  }

  dispose(): void {
    this.surfer.destroy();
  }
}
