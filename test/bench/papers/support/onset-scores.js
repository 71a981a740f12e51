// Holighaus and others (2023), section V-B.
import { readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createOnsetDetector, detectOnsets, gridWavelet, magnitude, stft } from '../../../../src/spectral/index.ts';
import { drums } from '../../../support/instruments.js';
import { scoreOnsets } from '../../../support/onsets.js';
import { resample } from '../../../support/resample.js';
import { readWav } from '../../../support/wav.js';
import { streamed } from '../../../support/wavelets.js';

const RATE = 44100;
const THRESHOLDS = Array.from({ length: 41 }, (_, i) => 1 + i / 10);

/** One track for each NAME.onsets or NAME.LABELLER.onsets that has a NAME.wav beside it. */
function readTracks(folder) {
  const files = folder ? readdirSync(folder, { recursive: true }).sort() : [];
  return files.flatMap((file) => {
    const sound = [/\.onsets$/, /\.[^.]+\.onsets$/].map((end) => file.replace(end, '.wav'));
    const wav = sound.find((name) => name !== file && files.includes(name));
    if (!wav) return [];
    const { channels, sampleRate } = readWav(join(folder, wav));
    const onsets = readFileSync(join(folder, file), 'utf8').trim().split(/\s+/).map(Number);
    return { name: basename(file, '.onsets'), samples: resample(channels[0], sampleRate / RATE), onsets };
  });
}

/** The drums come first, if any track is named so, and the threshold is chosen on the first. */
function tracksOf(folder) {
  let tracks = readTracks(folder);
  if (tracks.length < 2) {
    console.log('Fewer than two labelled recordings were given with --onsets, so the drums are generated.\n');
    tracks = [1, 2, 3].map((seed) => ({ name: `generated drums ${seed}`, ...drums(8, RATE, seed) }));
  }
  const named = tracks.filter(({ name }) => /drum/i.test(name));
  const scored = named.length > 1 ? named : tracks;
  return { tracks: [...scored, ...tracks.filter((track) => !scored.includes(track))], scored: scored.length };
}

function batchColumn(transform, tracks) {
  const magnitudes = tracks.map(({ samples }) => magnitude(transform.analyze(samples)));
  const score = (i, threshold) => scoreOnsets(detectOnsets(transform, magnitudes[i], { threshold }), tracks[i].onsets);
  const trials = THRESHOLDS.map((threshold) => score(0, threshold));
  const threshold = THRESHOLDS[trials.indexOf(Math.max(...trials))];
  return { threshold, scores: tracks.map((_, i) => score(i, threshold)) };
}

function liveColumn(transform, tracks) {
  const scores = tracks.map(({ samples, onsets }) => {
    const detector = createOnsetDetector(transform);
    const found = streamed(transform.stream(), samples, [1024]).flatMap(
      (column) => detector.push(column.magnitudes) ?? [],
    );
    return scoreOnsets([...found, ...detector.flush()], onsets);
  });
  return { scores };
}

export async function onsetScores(folder, table) {
  const { tracks, scored } = tracksOf(folder);
  const paper = { sampleRate: RATE, wavelet: { cauchy: 2700 }, bands: 1012, compensation: 20, oversampling: 4 };
  const grid = await gridWavelet(paper);
  const columns = [
    batchColumn(grid, tracks),
    batchColumn(await stft({ sampleRate: RATE, size: 2048, hop: grid.hop, window: 'hann' }), tracks),
    liveColumn(await gridWavelet({ sampleRate: RATE }), tracks),
  ];
  const meanOf = (scores) => scores.slice(1, scored).reduce((sum, score) => sum + score) / (scored - 1);
  table(
    'Onsets: F at 50 ms',
    ['Track', "Grid, the paper's settings", 'STFT', 'Live, all defaults'],
    [
      [`Threshold, chosen on ${tracks[0].name}`, ...columns.map(({ threshold }) => threshold?.toFixed(1) ?? 'default')],
      ...tracks.map(({ name }, i) => [name, ...columns.map(({ scores }) => scores[i].toFixed(3))]),
      [`Mean of tracks 2 to ${scored}`, ...columns.map(({ scores }) => meanOf(scores).toFixed(3))],
    ],
    `The grid has α = 2700, M = 1012 and oversampling 4, and the STFT a Hann window of 2048 and the same hop. Their thresholds
are the best on the first track. The live column streams the default grid into the default detector.`,
  );
}
