// How natural changed speech is beside the peers', and how well the pitch of a telephone call is found:
// npm run bench:voices -- FOLDER… [--spoken FOLDER] [--write] [-- MODEL'S COMMAND]
// It needs Praat and Rubber Band's command. Without a model it measures only the pitch tracker. The model's command gets WAV
// files, and prints a score for each. A recording's name begins with `speech`, and holds `female` for a woman. In the
// --spoken folder, X_5.wav is X_0.wav remade 5 semitones higher.
import { parseArgs } from 'node:util';
import { monoEngine, stream } from '../support/drive.js';
import { mean } from '../support/measures.js';
import { onTelephone } from '../support/places.js';
import { SAMPLE_RATE } from '../support/sounds.js';
import { materialFrom } from './compare/material.js';
import { BLOCK, rephase, signalsmith } from './compare/peers.js';
import { figure, publish, table } from './report.js';
import { COLUMNS, between, percentRight, scoreColumn, speakerOf, spokenError } from './voices/columns.js';
import { praatPitch, psola, rubberBandR3 } from './voices/programs.js';

const LEGEND = `- **spoken**: ±5 and ±10 semitones with formants kept. It is the spectral error in dB against real sentences that the
  WORLD vocoder remade at the target pitch, so lower is better.
- **up, down**: +4 and −4 semitones with formants kept.
- **cross**: men +9 with formants +3, and women −9 with formants −3.
- **octave**: men +12 and women −12, with formants kept.
- **room**: men +5 and women −5 with formants kept, after an echo and noise are added.
- **plain**: ±3 semitones, formants and all.
- **slow, fast**: rates 0.6 and 1.6.`;

const split = process.argv.includes('--') ? process.argv.indexOf('--') : Infinity;
const model = process.argv.slice(split + 1);
const { values, positionals } = parseArgs({
  args: process.argv.slice(2, split),
  allowPositionals: true,
  options: { spoken: { type: 'string' }, write: { type: 'boolean' } },
});
const speakers = positionals
  .flatMap((folder) => materialFrom(folder).recordings)
  .filter(({ name }) => name.startsWith('speech'))
  .map(speakerOf);
if (speakers.length === 0) throw new Error('Give folders that hold WAV files whose names begin with "speech"');

async function tracking() {
  const ours = (latency) => async (samples) => {
    const engine = await monoEngine({ latency });
    const readings = [];
    stream(engine, [samples], BLOCK, () => readings.push(engine.inputHz ?? NaN));
    return (seconds) => readings[Math.round((seconds * SAMPLE_RATE) / BLOCK)];
  };
  const trackers = [
    ...[10, 20, 45].map((ms) => [`\`inputHz\`, latency ${ms} ms`, ours(ms / 1000)]),
    ['Praat, offline', (samples, range) => between(praatPitch(samples, range))],
  ];
  const rows = [];
  for (const [name, track] of trackers) {
    const shares = [];
    for (const speaker of speakers) {
      const pitchAt = await track(onTelephone(speaker.samples), speaker.range);
      shares.push(percentRight(speaker, (time, delay) => pitchAt(time + delay)));
    }
    rows.push([name, figure(mean(shares)), figure(Math.min(...shares))]);
  }
  await publish(
    { name: 'telephone', title: 'Finding the pitch on a telephone', command: 'bench:voices -- CLIPS SPEECH' },
    `The share of voiced frames that are within 50 cents, in ${speakers.length} recordings of speech with nothing left outside 300 to
3400 Hz. The truth is Praat's pitch of the whole recording, and each tracker gets its best delay. Praat is told whether
the speaker is a man or a woman, and \`inputHz\` is not.`,
    table(['Tracker', 'Right %', 'For the worst speaker'], rows),
  );
}

async function quality() {
  const spoken = values.spoken && materialFrom(values.spoken).recordings;
  const engines = [
    ...[20, 45].map((ms) => ({ name: `Rephase, ${ms} ms`, convert: rephase({ latency: ms / 1000 }).convert })),
    { name: 'Rephase, render', convert: rephase().convert },
    { name: 'Signalsmith Stretch, 120 ms', convert: (...job) => signalsmith().convert(...job), lacks: 'cross' },
    { name: 'Rubber Band R3, offline', convert: rubberBandR3, lacks: 'cross' },
    { name: 'Praat PSOLA, offline', convert: psola },
  ];
  const rows = [];
  for (const { name, convert, lacks } of engines) {
    console.error(`Scoring ${name}`);
    const row = [name, spoken ? figure(await spokenError(spoken, convert)) : ''];
    for (const [title, column] of Object.entries(COLUMNS)) {
      const cell = title !== lacks && (await scoreColumn(column, speakers, convert, model));
      row.push(cell ? `${figure(cell.natural, 2)} (${figure(cell.onPitch, 0)})` : '');
    }
    rows.push(row);
  }
  const head = ['Engine', 'spoken', ...Object.keys(COLUMNS)];
  await publish(
    { name: 'naturalness', title: 'Changed voices', command: 'bench:voices -- CLIPS SPEECH --spoken SPOKEN -- MODEL' },
    `The first figure in a cell is naturalness from 1 to 5 on ${speakers.length} recordings, where higher is better. **A model gave these scores,
and nobody listened.** The figure in brackets is the % of voiced frames that Praat finds within 50 cents of their target.`,
    table(head, rows),
    LEGEND,
  );
}

await tracking();
if (model.length > 0) await quality();
