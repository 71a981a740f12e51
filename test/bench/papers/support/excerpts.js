import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { drums, duet } from '../../../support/instruments.js';
import { resample } from '../../../support/resample.js';
import { readWav } from '../../../support/wav.js';

function excerpt(path, seconds, sampleRate) {
  const { channels, sampleRate: rate } = readWav(path);
  const start = Math.max(0, Math.floor((channels[0].length - seconds * rate) / 2));
  return resample(channels[0].slice(start, start + seconds * rate), rate / sampleRate);
}

/** The middles of up to `count` files, spread evenly over the folder's names, or generated sound. It says which. */
export function excerpts(folder, count, seconds, sampleRate) {
  const names = folder ? readdirSync(folder).filter((name) => /\.wav$/i.test(name)) : [];
  if (names.length === 0) {
    console.log('No recordings were given with --clips, so the sound is generated.\n');
    const generated = [
      { name: 'generated duet', samples: duet(seconds, sampleRate).mix },
      { name: 'generated drums', samples: drums(seconds, sampleRate).samples },
    ];
    return generated.slice(0, count);
  }
  const chosen = Math.min(count, names.length);
  return Array.from({ length: chosen }, (_, i) => {
    const name = names.sort()[Math.floor(((i + 0.5) * names.length) / chosen)];
    return { name: name.slice(0, -4), samples: excerpt(join(folder, name), seconds, sampleRate) };
  });
}

export const median = (values) => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
};

export const cellsOf = (transform, length) => transform.bands(length).reduce((sum, { count }) => sum + count, 0);
