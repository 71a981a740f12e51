import { figure, publish, publishPicture, table } from '../report.js';
import { qualityColumns } from './columns.js';
import { DELAYS, RENDER, otherPeers, rephaseAt, rephaseFor, signalsmithAt } from './engines.js';
import { plotQuality } from './plot.js';
import { score } from './scoring.js';

/** Means over many recordings, which are steady enough for a second decimal. */
const FINE_COLUMNS = ['fourth', 'octave', 'stretch', 'music'];

const LEGEND = `- **fourth, octave, stretch**: spectral error in dB on recordings at ±5 semitones, at ±12, and at rates 0.7 and 1.5.
- **music**: \`fourth\` on the solo instruments and the mixes alone.
- **chords**: the error under 2 kHz of a synthetic piano's low chords, at −2 and +3 semitones and rate 0.75, under a window of 171 ms.
- **recorded**: the same on recordings of guitar, piano, bass and mixes.
- **voice, arpeggio**: spectral error at ±5, against a synthetic sound that was made at the target pitch.
- **formants**: the same for voices at ±5 and +12 whose formants stay, with each engine's formant mode on.
- **spur110, spurChord**: energy off the wanted partials in dB, for a steady 110 Hz tone and a C major triad at ±5.
- **clickMs**: the time that holds 90 % of a click's energy, at ±5.
- **pulse**: how far a man's voice is from being as pulse-like as its source, in dB, at ±5 and at rates 0.7 and 1.5.
  About 3.5 means that the pulses are gone.
- **edge, edgeSlow**: how far the leap in level at drum hits is from the source's, in dB, at ±5 and at rate 0.5.
- **ring**: how much white noise whistles at rate 0.5: the spread of its spectrum, in dB over white noise's.`;

const ROWS = `Some columns depend on where the sound's start falls among the hops. So \`arpeggio\` and \`spurChord\` are means over
eight starts, while \`edge\` and \`edgeSlow\` are for one.

The rows "voice" and "music" have that \`material\`, and "render" is the default of a clip or a render. Signalsmith
Stretch runs with its tonality limit off, and 120 ms is its default. Rubber Band runs in real-time mode. Its delay and
that of SoundTouchJS are the least at which a live listener never runs dry.`;

export async function compareQuality({ recordings, material }) {
  const columns = Object.keys(qualityColumns(recordings)).filter((column) => !column.startsWith('rate'));
  const engines = [
    ...[...DELAYS, RENDER].map(rephaseAt),
    rephaseFor('voice', 20),
    ...[20, 45, 80].map((ms) => rephaseFor('music', ms)),
    ...DELAYS.map(signalsmithAt),
    ...(await otherPeers()),
  ];
  const rows = await score(recordings, engines, columns);
  const cell = (value, column) => (value === null ? '' : figure(value, FINE_COLUMNS.includes(column) ? 2 : 1));
  const lines = rows.map(({ name, delayMs, quality }) => [
    name,
    delayMs,
    ...columns.map((column) => cell(quality[column], column)),
  ]);
  await publish(
    { name: 'quality', title: 'Quality', command: 'bench -- CLIPS --only quality' },
    `Measured on ${material}. Lower is better in every column.`,
    table(['Engine', 'Delay ms', ...columns], lines),
    LEGEND,
    ROWS,
  );
  publishPicture(
    'quality.svg',
    plotQuality(rows.filter(({ family, delayMs }) => !family.startsWith('Rephase,') && delayMs !== RENDER)),
  );
}
