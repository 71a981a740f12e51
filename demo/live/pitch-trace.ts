import { PitchDetector } from 'pitchy';
import { element, setText } from '../shared/dom.js';
import { fixed } from '../shared/format.js';
import { noteName, pitchOf } from '../shared/notes.js';
import { createSketch, type Easel } from '../shared/sketch.js';
import type { View } from './view.js';

const SECONDS = 6;
/** Long enough for two periods of the lowest voice. */
const WINDOW = 2048;
/** Below these, what comes out has no pitch worth drawing. */
const [LEAST_CLARITY, LEAST_DB] = [0.9, -25];
const [LOWEST, HIGHEST] = [24, 108];
/** The least that the axis spans, in semitones. */
const LEAST_SPAN = 16;
/** A line is broken at a leap of more semitones than this from one point to the next. */
const LEAP = 3;
/** In pixels. */
const AXIS_WIDTH = 34;
const LABEL_HEIGHT = 11;
const LINES = { sung: { label: 'In', colour: '--input' }, changed: { label: 'Out', colour: '--wave' } } as const;
const NAMES = ['sung', 'changed'] as const;

/** Pitches are MIDI notes, and NaN where there is none. */
type Point = Record<'time' | keyof typeof LINES, number>;

function describe(pitch: number): string {
  if (Number.isNaN(pitch)) return '–';
  const cents = Math.round(100 * (pitch - Math.round(pitch)));
  return `${noteName(pitch)} ${cents > 0 ? '+' : ''}${fixed(cents, 0)}¢`;
}

/** The ends of an axis that holds nearly all of the points. A few stray ones must not squeeze the rest. */
function rangeOf(points: Point[]): number[] | undefined {
  const pitches = Float32Array.from(points.flatMap(({ sung, changed }) => [sung, changed]).filter(isFinite)).sort();
  if (pitches.length < 10) return undefined;
  const [low, high] = [0.03, 0.97].map((share) => pitches[Math.floor(share * pitches.length)]);
  const reach = Math.max(LEAST_SPAN, high - low + 5) / 2;
  return [-reach, reach].map((side) => (low + high) / 2 + side);
}

/**
 * The pitch that goes in and the pitch that comes out, on an axis of notes. The first is the shifter's own `inputHz`.
 * The second is measured from the watched node's sound, so it shows what is heard and not what was asked for.
 */
export function createPitchTrace(inputHz: () => number | null, isTarget: (note: number) => boolean) {
  let points: Point[] = [];
  let [low, high] = [45, 69];

  function drawAxis({ pen, width, height, theme }: Easel, yOf: (pitch: number) => number): void {
    const row = height / (high - low);
    const labelled = row >= LABEL_HEIGHT ? undefined : row >= LABEL_HEIGHT / 3 ? [0, 4, 7] : [0];
    const [line, target, text] = [theme('--line'), theme('--edge'), theme('--muted')];
    for (let note = Math.ceil(low); note < high; note++) {
      const [y, named] = [Math.round(yOf(note)), labelled?.includes(note % 12) ?? true];
      pen.fillStyle = isTarget(note) ? target : line;
      if (named || isTarget(note)) pen.fillRect(AXIS_WIDTH, y, width, 1);
      pen.fillStyle = text;
      if (named && y > LABEL_HEIGHT / 2 && y < height - LABEL_HEIGHT / 2) pen.fillText(noteName(note), 6, y + 1);
    }
  }

  const { canvas, redraw } = createSketch((easel) => {
    const { pen, width, height, theme } = easel;
    const yOf = (pitch: number): number => (height * (high - pitch)) / (high - low);
    const now = points.at(-1)?.time ?? 0;
    drawAxis(easel, yOf);
    for (const name of NAMES) {
      Object.assign(pen, { strokeStyle: theme(LINES[name].colour), lineWidth: 2.5, lineJoin: 'round' });
      pen.beginPath();
      points.forEach((point, i) => {
        const [x, y] = [width - ((width - AXIS_WIDTH) * (now - point.time)) / SECONDS, yOf(point[name])];
        if (i > 0 && Math.abs(point[name] - points[i - 1][name]) < LEAP) pen.lineTo(x, y);
        else pen.moveTo(x, y);
      });
      pen.stroke();
    }
  });
  const readouts = NAMES.map((name) => element('span', { className: name }));
  const show = (point?: Point): void =>
    NAMES.forEach((name, i) => setText(readouts[i], `${LINES[name].label} ${describe(point?.[name] ?? NaN)}`));
  const ariaLabel = 'The pitch that goes in and the pitch that comes out, over the last six seconds';
  const picture = element('div', { className: 'plot', role: 'img', ariaLabel }, canvas);
  show();

  function add(point: Point): void {
    points = [...points.filter(({ time }) => time > point.time - SECONDS), point];
    const [lower, upper] = rangeOf(points) ?? [low, high];
    // Eased, so that the axis does not jump with every note.
    [low, high] = [low + 0.08 * (lower - low), high + 0.08 * (upper - high)];
    show(point);
    redraw();
  }

  const view: View = {
    element: element('div', { className: 'trace' }, picture, element('p', {}, ...readouts)),
    rest: show,
    watch(node) {
      const { context } = node;
      const analyser = node.connect(new AnalyserNode(context, { fftSize: WINDOW })) as AnalyserNode;
      const [samples, detector] = [new Float32Array(WINDOW), PitchDetector.forFloat32Array(WINDOW)];
      detector.minVolumeDecibels = LEAST_DB;
      const noteOf = (hz: number | null): number => {
        const pitch = pitchOf(hz ?? 0);
        return pitch >= LOWEST && pitch <= HIGHEST ? pitch : NaN;
      };
      points = [];
      return () => {
        analyser.getFloatTimeDomainData(samples);
        const [hz, clarity] = detector.findPitch(samples, context.sampleRate);
        const time = context.currentTime;
        if (time === points.at(-1)?.time) return;
        add({ time, sung: noteOf(inputHz()), changed: noteOf(clarity >= LEAST_CLARITY ? hz : null) });
      };
    },
  };
  return { view, redraw };
}
