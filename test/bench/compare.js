// Rephase beside its peers: npm run bench -- [folder of WAV files] [--only SECTION,…] [--rounds N] [--write]
import { parseArgs } from 'node:util';
import { compareCpu, compareRatio, compareVoice } from './compare/cpu.js';
import { materialFrom } from './compare/material.js';
import { compareOffline } from './compare/offline.js';
import { comparePictures } from './compare/pictures.js';
import { compareQuality } from './compare/quality.js';
import { compareUpdate } from './compare/update.js';
import { readRounds } from './report.js';

const SECTIONS = {
  cpu: compareCpu,
  ratio: compareRatio,
  voice: compareVoice,
  offline: compareOffline,
  update: compareUpdate,
  quality: compareQuality,
  pictures: comparePictures,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, rounds: { type: 'string', default: '9' }, write: { type: 'boolean' } },
});
const names = Object.keys(SECTIONS);
// `ratio` is a part of `cpu`.
const chosen = values.only?.split(',') ?? names.filter((name) => name !== 'ratio');
const unknown = chosen.find((name) => !names.includes(name));
if (unknown !== undefined) throw new Error(`--only takes ${names.join(', ')}, not "${unknown}"`);

const settings = { rounds: readRounds(values.rounds), ...materialFrom(positionals[0]) };
for (const name of chosen) await SECTIONS[name](settings);
