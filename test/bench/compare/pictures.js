// Draws one moment of a recording as each engine gives it back: a man's vowel, and a drum hit.
import { energy, peak } from '../../support/measures.js';
import { aligner } from '../../support/score.js';
import { SAMPLE_RATE } from '../../support/sounds.js';
import { findHits } from '../../support/texture.js';
import { publishPicture } from '../report.js';
import { otherPeers, rephaseAt, signalsmithAt } from './engines.js';
import { KINDS, firstOf } from './material.js';
import { svg, text } from './svg.js';

const [LEFT, PANEL, GAP, LANE, TOP, BOTTOM] = [210, 340, 20, 76, 56, 34];
const MILLISECOND = SAMPLE_RATE / 1000;

const largest = (items, valueOf) => items.reduce((best, item) => (valueOf(item) > valueOf(best) ? item : best));
const spanOf = (x, fromMs, ms) => x.subarray(Math.round(fromMs * MILLISECOND), Math.round((fromMs + ms) * MILLISECOND));

/** High for a vowel that is both loud and bright, and so has clear pulses. */
const strengthOf = (x) => energy(x) * energy(x.subarray(4).map((value, i) => value - x[i]));

/** A path through the lowest and the highest sample under each pixel. */
function trace(samples, left, middle, scale, colour) {
  const points = [];
  for (let pixel = 0; pixel < PANEL; pixel++) {
    const part = samples.subarray((pixel * samples.length) / PANEL, ((pixel + 1) * samples.length) / PANEL);
    const ends = [Math.min(...part), Math.max(...part)].sort((a, b) => part.indexOf(a) - part.indexOf(b));
    for (const y of new Set(ends.map((value) => Math.round(middle - scale * value))))
      points.push(`${left + pixel} ${y}`);
  }
  return `<path d="M${points.join(' ')}" fill="none" stroke="${colour}" stroke-linejoin="round"/>`;
}

/** One panel for each change and one lane for each engine, around the moment `atMs` of the source, all at one scale. */
async function picture(title, source, { atMs, beforeMs, afterMs }, changes, rows) {
  const height = TOP + LANE * (rows.length + 1) + BOTTOM;
  const middleOf = (lane) => TOP + LANE * (lane + 0.5);
  const around = (x, ms) => spanOf(x, ms - beforeMs, beforeMs + afterMs);
  const scale = (0.4 * LANE) / peak(around(source, atMs));
  const names = ['Source', ...rows.map(({ name, delayMs }) => `${name.replace(' Stretch', '')}, ${delayMs} ms`)];
  const parts = [text(12, 22, 'start', title), ...names.map((name, i) => text(12, middleOf(i) + 5, 'start', name))];
  for (const [panel, [label, change]] of Object.entries(changes).entries()) {
    const left = LEFT + panel * (PANEL + GAP);
    const align = aligner(source, change);
    const mark = left + (PANEL * beforeMs) / (beforeMs + afterMs);
    parts.push(
      `<path d="M${mark} ${TOP}V${height - BOTTOM}" stroke="#ddd"/>`,
      text(left + PANEL / 2, TOP - 8, 'middle', label),
      text(left, height - 14, 'start', `−${beforeMs} ms`),
      text(mark, height - 14, 'middle', 0),
      text(left + PANEL, height - 14, 'end', `+${afterMs} ms`),
      trace(around(source, atMs), left, middleOf(0), scale, '#222'),
    );
    for (const [i, { family, engine }] of rows.entries()) {
      const output = align((await engine.convert([source], change))[0]);
      const colour = family === 'Rephase' ? '#0b62d6' : '#666';
      parts.push(trace(around(output, atMs / (change.rate ?? 1)), left, middleOf(i + 1), scale, colour));
    }
  }
  return svg(LEFT + Object.keys(changes).length * (PANEL + GAP), height, parts);
}

/** The moments are chosen from the source alone, so that they favour no engine. */
export async function comparePictures({ recordings }) {
  const others = (await otherPeers()).filter(({ name }) => !name.includes('short'));
  const rows = [rephaseAt(20), rephaseAt(45), signalsmithAt(120), ...others];
  const changes = { '−5 semitones': { semitones: -5 }, 'Half speed': { rate: 0.5 } };

  const [speech] = firstOf(recordings, KINDS.man).channels;
  const moments = Array.from({ length: speech.length / MILLISECOND / 10 - 60 }, (_, i) => 300 + 10 * i);
  const vowel = largest(moments, (ms) => strengthOf(spanOf(speech, ms - 40, 80)));
  const vowelView = { atMs: vowel, beforeMs: 25, afterMs: 25 };
  publishPicture('waveforms.svg', await picture("A man's vowel", speech, vowelView, changes, rows));

  const [drums] = firstOf(recordings, KINDS.drums).channels;
  const hit = largest(findHits(drums), (ms) => peak(spanOf(drums, ms, 5)));
  const hitView = { atMs: hit, beforeMs: 40, afterMs: 60 };
  publishPicture('drum-hit.svg', await picture('A drum hit', drums, hitView, changes, rows));
}
