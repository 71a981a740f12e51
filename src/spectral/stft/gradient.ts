// The phase-gradient start (Průša, Balazs and Søndergaard, 2017). The kernel's file describes the method.
import type { Framing } from '../../lws/framing.js';
import type { Problem } from '../estimate.js';
import type { Steps } from '../steps.js';
import type { Frames } from './frames.js';

/** In deviations of the window's power: a slope in time that points further from its centre is not believed. */
const FURTHEST = 2;

/** The window's response this many bins from a tone. */
function responseAt({ size, window }: Framing, bins: number): number {
  let [re, im] = [0, 0];
  for (let t = 0; t < size; t++) {
    re += window[t] * Math.cos((2 * Math.PI * bins * t) / size);
    im += window[t] * Math.sin((2 * Math.PI * bins * t) / size);
  }
  return Math.hypot(re, im);
}

/**
 * The paper takes every window for a Gaussian, whose slope is in proportion to a tone's distance. A slightly wrong
 * frequency adds up from frame to frame, so the curve is fitted to the window's own response at two distances.
 */
function toneCurve(framing: Framing, gaussianGain: number): [gain: number, bend: number] {
  const [near, far] = [0.2, 0.45].map((distance) => {
    const square = Math.log(responseAt(framing, 1 - distance) / responseAt(framing, 1 + distance)) ** 2;
    return { square, ratio: square / distance ** 2 };
  });
  const rise = Math.max(0, (far.ratio - near.ratio) / (far.square - near.square));
  const base = near.ratio - rise * near.square;
  return base > 0 && base < Infinity ? [1 / Math.sqrt(base), rise / base] : [gaussianGain, 0];
}

function planGradient({ space, kernels, settings, bins }: Frames, seed: number): void {
  const { size, hop, window } = settings;
  const moment = (of: (share: number) => number) => window.reduce((sum, w, t) => sum + w * w * of(t / size), 0);
  const centre = moment((share) => share) / moment(() => 1);
  const variance = moment((share) => (share - centre) ** 2) / moment(() => 1) + 1e-12;
  kernels.planGradient(space.reserve(kernels.gradientBytes(bins)), bins, hop / size, centre, seed);
  const [gain, bend] = toneCurve(settings, 1 / (16 * Math.PI ** 2 * variance));
  kernels.planSlopes(gain, bend, (variance * size) / hop, FURTHEST * Math.sqrt(variance));
}

/** Puts each frame of a problem's first cells, times `scale`, in the spectrum of `frames`, and visits it. */
export function* readStart(frames: Frames, problem: Problem, scale: number, visit: (frame: number) => void): Steps {
  const { magnitudes, start, gradientSeed } = problem;
  if (gradientSeed === undefined) {
    yield* frames.read(start ? [start.re, start.im] : [magnitudes.rows], scale, visit);
    return;
  }
  const { kernels, spectrum } = frames;
  planGradient(frames, gradientSeed);
  const integrate = (frame: number) => {
    kernels.integrateFrame(spectrum);
    visit(frame);
  };
  // A frame's slope in time needs the frame after it.
  yield* frames.read([magnitudes.rows], scale, (frame) => {
    kernels.takeFrame(spectrum);
    if (frame === 0) kernels.repeatFrame();
    else integrate(frame - 1);
  });
  kernels.repeatFrame();
  integrate(frames.count - 1);
}
